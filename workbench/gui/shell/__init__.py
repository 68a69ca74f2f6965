"""The main window, and what it shares with its workspaces."""

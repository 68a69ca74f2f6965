"""The window's side of projects: opening, saving, recovery, import and export."""

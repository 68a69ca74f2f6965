"""Widgets and looks that all workspaces share."""

"""Qt views and undo commands. Private: see `workbench` for the API."""

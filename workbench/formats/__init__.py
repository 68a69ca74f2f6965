"""Other tools' files. Private: see `workbench` for the API."""

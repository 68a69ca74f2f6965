"""Everything that is English. Private: see `workbench` for the API."""

"""Signal processing and devices. Private: see `workbench` for the API."""

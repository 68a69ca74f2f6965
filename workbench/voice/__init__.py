"""A corpus turned into units and models. Private: see `workbench` for the API."""

"""Commands: parse, call, print. Private: see `workbench` for the API."""

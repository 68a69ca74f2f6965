"""Recordings with tiers. Private: see `workbench` for the API."""

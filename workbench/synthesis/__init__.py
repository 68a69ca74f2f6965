"""Alternatives to targets, to units, to sound. Private: see `workbench` for the API."""

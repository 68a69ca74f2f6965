"""Notation and SSML to words and phones. Private: see `workbench` for the API."""

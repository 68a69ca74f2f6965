"""Scores for models and systems. Private: see `workbench` for the API."""

"""Accents, breaks and tones from text. Private: see `workbench` for the API."""

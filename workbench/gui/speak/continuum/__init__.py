"""The window of a continuum."""

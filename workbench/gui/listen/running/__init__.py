"""Giving a test: the researcher's page and the listener's window."""

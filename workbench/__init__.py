"""Prosody Workbench."""

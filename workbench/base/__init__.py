"""Errors, progress, processes and other things that every layer needs."""

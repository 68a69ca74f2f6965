"""Plots on a time axis, and their export as figures."""

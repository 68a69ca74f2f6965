"""Placing a transcript's words and phones in its recording."""

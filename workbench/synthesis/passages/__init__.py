"""Texts of several sentences: spoken, reported and written as files."""

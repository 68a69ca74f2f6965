"""Decoding users' text, and all-or-nothing writing."""

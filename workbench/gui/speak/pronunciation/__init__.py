"""Correcting pronunciations, and choosing among a word's variants."""

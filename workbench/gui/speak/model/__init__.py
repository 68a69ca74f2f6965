"""Speak's document, and the scheduler that keeps it spoken. Nothing here imports Qt."""

"""Speak's document, and the scheduler that keeps it spoken. No widgets."""

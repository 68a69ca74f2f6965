"""Designing a script to record."""

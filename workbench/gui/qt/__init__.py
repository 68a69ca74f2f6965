"""Threads, and guards around Qt's pitfalls."""

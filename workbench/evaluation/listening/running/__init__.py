"""Giving a frozen test to listeners, and keeping their answers."""

"""Listening tests: design, freeze, run and analyse."""

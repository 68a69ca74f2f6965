"""Queries over the tiers of a corpus. `search.search` is the way in."""

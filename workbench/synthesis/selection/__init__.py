"""Unit selection: targets, costs, candidates and the search."""

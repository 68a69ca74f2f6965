"""The lists of alternatives and of stars."""

"""English words to phones."""

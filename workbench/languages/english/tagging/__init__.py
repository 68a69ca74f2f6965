"""English parts of speech."""

"""Written English to the words that are said for it."""

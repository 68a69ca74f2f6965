"""The row of words and their marks, and the reduced phones under it."""

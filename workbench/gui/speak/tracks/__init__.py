"""The tracks of words, F0 and sound, on one time axis."""

"""Building a voice from a corpus."""

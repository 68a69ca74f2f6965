"""Accents, breaks and boundary tones labelled from the audio."""

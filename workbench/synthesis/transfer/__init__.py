"""Prosody taken from elsewhere: a recording, a PitchTier or another rendition."""

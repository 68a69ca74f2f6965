"""Say it like this: prosody copied from a recording or a PitchTier."""

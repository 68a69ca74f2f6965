"""Marks and edits realised on speech, by changes of pitch, length and level."""

"""SSML, translated to and from the notation."""

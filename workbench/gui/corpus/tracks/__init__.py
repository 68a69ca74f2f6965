"""The editor's tracks: sound, F0 and tiers."""

"""The editor of one recording: its commands, keys and palette."""

"""What a voice holds."""

"""What a voice holds: its diphones, its coverage and a summary."""

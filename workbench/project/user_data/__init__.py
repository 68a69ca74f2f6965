"""What is kept for the user apart from any project."""

"""The user's document, its file, the user's dictionary, and exports."""

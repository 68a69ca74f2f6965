"""The F0 track: contours to see, drag and draw."""

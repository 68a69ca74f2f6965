"""The notation of marks: finding them in a text, and writing them into it."""

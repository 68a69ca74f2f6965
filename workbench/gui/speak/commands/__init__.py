"""What the user can do to a sentence, as undo steps. No widgets."""

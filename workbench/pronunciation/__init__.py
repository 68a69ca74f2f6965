"""How words reduce in conversation, after Qader and colleagues."""

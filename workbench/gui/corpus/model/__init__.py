"""The open corpus, its documents and drafts, and the editor's selection. No widgets."""

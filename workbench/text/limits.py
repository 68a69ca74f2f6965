"""How much input is read. Each limit is far above real use; see docs/reference/limits.md."""

# A hundred thousand sentences, as script design may be given, are about seven million.
MAX_TEXT_CHARACTERS = 20_000_000
# The longest sentence of the Alice books has under 300 words. A longer one is read in parts.
MAX_SENTENCE_WORDS = 500
MAX_PAUSE_MS = 60_000
MAX_PINNED_PHONES = 100
MAX_SSML_DEPTH = 100

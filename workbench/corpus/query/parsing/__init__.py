"""The query language: its tokens, parser and syntax tree."""

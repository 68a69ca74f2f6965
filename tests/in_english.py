"""The reader with English as its language, in which most tests are written."""

from workbench.languages import find_language
from workbench.text import reader

ENGLISH = find_language("en")


def read(text, dictionary=None):
    return reader.read(text, ENGLISH, dictionary or {})


def read_transcript(text):
    return reader.read_transcript(text, ENGLISH)

"""How often a word is used, by the language model that comes with pocketsphinx."""

from functools import cache
from typing import Any

_STEPS_PER_DECADE = 23027  # pocketsphinx's logarithms have the base 1.0001


def log_frequency(word: str, *history: str) -> float:
    """Return log10 of a word's share of text, or of what follows `history` (latest first).

    It is far below any other for an unknown word.
    """
    return float(_language_model().prob([word, *history]) / _STEPS_PER_DECADE)


@cache
def _language_model() -> Any:
    import pocketsphinx  # few texts need it, and reading them should not wait for it to load

    return pocketsphinx.NGramModel.readfile(pocketsphinx.get_model_path("en-us/en-us.lm.bin"))

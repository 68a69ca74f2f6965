"""The limit on K, survivors and a sentence's length together, which sets a search's memory."""

from workbench.base.errors import WorkbenchError
from workbench.text.utterance import Utterance

# Every alternative keeps, for each phone, 48 bytes a survivor and about 24 kB of candidates,
# contours and sound. So the limit is some 2.4 GB.
_OVERHEAD_IN_SURVIVORS = 500
MAX_SEARCH_SIZE = 50_000_000
MAX_PAUSES_MS = 600_000  # in one sentence; each alternative holds them as samples


def check_search_size(utterance: Utterance, k: int, survivors: int) -> None:
    """Raises WorkbenchError, which says what would fit."""
    if sum(word.marks.pause_ms or 0 for word in utterance.words) > MAX_PAUSES_MS:
        raise WorkbenchError(
            f"A sentence's pauses may add up to {MAX_PAUSES_MS // 60_000} minutes at most."
        )
    phones = sum(len(word.phones) for word in utterance.words)
    each = phones * (survivors + _OVERHEAD_IN_SURVIVORS)
    if k * each > MAX_SEARCH_SIZE:
        fitting = MAX_SEARCH_SIZE // each
        advice = f"Ask for at most {fitting} alternatives, or" if fitting else "Ask"
        raise WorkbenchError(
            f"{k} alternatives with {survivors:,} survivors need too much memory for a sentence of "
            f"{len(utterance.words)} words. {advice} for fewer survivors, or divide the sentence."
        )

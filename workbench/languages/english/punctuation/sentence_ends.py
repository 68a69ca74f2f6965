"""Where one sentence ends and the next begins."""

import re
from enum import Enum, auto

from workbench.languages.english.word_lists import CALENDAR, FUNCTION_WORDS, word_class
from workbench.text.punctuation import BLANK_LINE

_STOP = re.compile(r"""(?<![.?!…])([.?!…]++(?: \.)*+)(["'”’»)\]]*+)(?=\s)""")
_NEXT_WORD = re.compile(r"""["'”’»)\]]{0,5}(\s{0,200})["'“‘«(\[]{0,5}([^\W_]{0,40})(\.?)""")
_SPEECH_TAG = re.compile(
    rf"(?:[A-Z][\w.]{{0,30}}\s){{1,2}}(?:{'|'.join(sorted(word_class('speech_verbs')))})"
    r"(?:\s\w+ly)?(?:[.,;:]|\s(?:to|in|with)\b)"
)
_TIME_ZONE = re.compile("[ECMP][SD]T|GMT|UTC|BST|CET|Eastern|Central|Pacific")


class Ends(Enum):
    """When an abbreviation's full stop also ends the sentence, apart from the end of the text."""

    NEVER = auto()  # "Mr."
    BEFORE_OPENER = auto()  # "U.S. The", but not "U.S. Army"
    BEFORE_CAPITAL = auto()  # "etc. Nobody"


def sentence_end(text: str, start: int, end: int) -> int | None:
    """Return where a sentence ends in the gap `text[start:end]` between two words, if any."""
    gap = text[start:end]
    if gap == " ":
        return None
    if blank := BLANK_LINE.search(gap):
        return start + blank.start()
    if stops := list(_STOP.finditer(gap)):
        stop = stops[-1]
        trails_off = "…" in stop[1] or stop[1].count(".") > 1
        if (trails_off or stop[2]) and (text[end].islower() or gap[stop.end() :].strip() == "—"):
            return None
        return None if stop[2] and _SPEECH_TAG.match(text, end) else start + stop.end()
    if "\n" in gap and not gap.strip() and _line_stands_alone(text, start, end):
        return start
    return None


def stop_ends_sentence(text: str, stop: int, ends: Ends) -> bool:
    """Return whether the full stop at `stop`, after an abbreviation, also ends a sentence."""
    following = _NEXT_WORD.match(text, stop + 1)
    assert following is not None  # every part of the pattern is optional
    space, word, dotted = following.groups()
    if (following.end() == len(text) and not word) or space.count("\n") > 1:
        return True
    if text.startswith("..", stop + 1):
        return True
    if ends is Ends.NEVER or not space or not word[:1].isupper() or (dotted and len(word) == 1):
        return False
    if ends is Ends.BEFORE_OPENER:
        return word.lower() in FUNCTION_WORDS
    return word.lower() not in CALENDAR and not _TIME_ZONE.fullmatch(word)


def _line_stands_alone(text: str, line_end: int, next_start: int) -> bool:
    """Tell a heading or a list's item from a line of wrapped prose."""
    following = _NEXT_WORD.match(text, next_start)
    word = following[2] if following else ""
    if word != "I" and word.istitle() and word.lower() in FUNCTION_WORDS:
        return True
    line = text[max(0, line_end - 200) : line_end].rpartition("\n")[2]
    return line.isupper() and word.istitle() and word != "I"

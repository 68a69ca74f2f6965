"""Boundary tones and emphasis from punctuation and typography.

After Strom, Clark and King (2006), "Expressive prosody for unit-selection speech synthesis",
section 4. Each function takes a sentence's words in lower case, and `gaps`: what is written before
each word, and after the last.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from workbench.languages.english.word_lists import (
    AUXILIARIES,
    DETERMINERS,
    PREPOSITIONS,
    REPEAT_REQUESTS,
    SUBJECTS,
    word_class,
    word_set,
)
from workbench.text.punctuation import DASH, ELLIPSIS, PunctuationMarks, is_pause
from workbench.text.tones import TOBI, EdgeTone

_QUESTION_WORDS = word_class("question_words") | {"whatever", "whoever", "wherever"}
_CONJUNCTIONS = word_class("conjunctions")
_SUBORDINATORS = word_class("subordinators")
_INTERJECTIONS = word_class("interjections")
_SPEECH_VERBS = word_class("speech_verbs")
_LEAD_INS = _CONJUNCTIONS | PREPOSITIONS | (_INTERJECTIONS - _QUESTION_WORDS) | {"just", "exactly"}
_NOUN_PHRASE_OPENERS = SUBJECTS | (DETERMINERS - {"a", "an"})
_VAGUE = frozenset({"something", "anything", "so", "what", "somewhere", "someone", "anyone"})
_NO_CHOICES = SUBJECTS | {"please", "then", "though", "perhaps", "think"}
_ASKS_AGAIN = re.compile(
    r"\w+(?:'s|(?: \w+)? (?:is|was|are|were)) "
    r"(?:(?:your|his|her|their|the|that) \w+|that|it|you) again"
    r"|\w+ (?:\w+ )?did you say(?: .*)? again"
)
_RELATIVES = word_set("who whom whose which where when")
_EXPLETIVES = word_set("hell devil heck deuce")
_STOP = re.compile("[.!?;:]")
_LONGEST_SHORT = 2  # words, in a quotation or an exclamation that is emphasised

Part = range  # the words between two commas
_QUOTE = re.compile("[\"'“”‘’«»„]")
_SINGLE = "'‘’"


class Quotation(NamedTuple):
    first: int  # its first word, which is 0 if it was opened in an earlier sentence
    end: int  # past its last word
    whole: bool  # both its marks are in this sentence
    nested: bool


def punctuation_marks(words: Sequence[str], gaps: Sequence[str]) -> PunctuationMarks:
    quoted = _quotations(words, gaps)
    return PunctuationMarks(
        _tones(words, gaps, quoted), _emphases(gaps, quoted), _exclamations(gaps, quoted)
    )


def _tones(
    words: Sequence[str], gaps: Sequence[str], quoted: Sequence[Quotation]
) -> list[EdgeTone | None]:
    """Return the tone that punctuation gives each word. The last word always has one."""
    found: list[EdgeTone | None] = [None] * len(words)
    fresh_starts = {quotation.first for quotation in quoted if _starts_afresh(quotation, gaps)}
    reported = _ends_of_reported_speech(words, gaps, quoted)
    start = 0
    for index, gap in enumerate(gaps[1:]):
        if gap == " ":
            continue
        marks = ELLIPSIS.sub("", gap)
        if "?" in marks:
            _tone_question(words, gaps, range(start, index + 1), found)
        elif index in reported or (_STOP.search(marks) and gap not in (".", ":")):
            found[index] = TOBI.statement
        elif "," in marks or (is_pause(gap) and index < len(words) - 1):
            found[index] = TOBI.continuation
        is_aside = "(" in marks and _asks(gaps, index + 1)
        breaks_off = DASH.search(gap) and _QUESTION_WORDS.intersection(
            word.partition("'")[0] for word in words[index + 1 : index + 2]
        )
        if _STOP.search(marks) or index + 1 in fresh_starts or is_aside or breaks_off:
            start = index + 1
    found[-1] = found[-1] or TOBI.statement
    return found


def _exclamations(gaps: Sequence[str], quoted: Sequence[Quotation]) -> list[range]:
    """Return the words of each clause, or quoted speech, that ends in an exclamation mark."""
    starts = {quotation.first for quotation in quoted if _is_speech(quotation, gaps)}
    found, start = [], 0
    for end, gap in enumerate(gaps[1:], start=1):
        if "!" in gap:
            found.append(range(start, end))
        if _STOP.search(ELLIPSIS.sub("", gap)) or end in starts:
            start = end
    return found


def _emphases(gaps: Sequence[str], quoted: Sequence[Quotation]) -> list[range]:
    """Return the short quotations and short exclamations, as ranges of words."""
    found = [
        range(quotation.first, quotation.end)
        for quotation in quoted
        if quotation.whole
        and _is_short(gaps, quotation.first, quotation.end)
        and (quotation.nested or not _is_speech(quotation, gaps))
    ]
    quote_starts = {quotation.first for quotation in quoted}
    start = 0
    for end, gap in enumerate(gaps[1:], start=1):
        if "!" in gap and "?" not in gap and _is_short(gaps, start, end):
            found.append(range(start, end))
        if _STOP.search(gap) or DASH.search(gap) or end in quote_starts:
            start = end
    return found


def _is_short(gaps: Sequence[str], first: int, end: int) -> bool:
    """Written words are counted, so that "$500" is one."""
    return first < end and 1 + sum(map(bool, gaps[first + 1 : end])) <= _LONGEST_SHORT


def _starts_afresh(quotation: Quotation, gaps: Sequence[str]) -> bool:
    """Return whether a quotation may be a question itself, unlike that in 'Is it "art?"'."""
    if not quotation.whole:
        return True
    is_set_off = bool(re.search("[,:]", gaps[quotation.first]))
    is_long = quotation.end - quotation.first > _LONGEST_SHORT
    return gaps[quotation.end].startswith("?") and (is_set_off or is_long)


def _is_speech(quotation: Quotation, gaps: Sequence[str]) -> bool:
    """Return whether a quotation is what somebody says, rather than words picked out."""
    opening, closing = gaps[quotation.first], gaps[quotation.end]
    set_off = quotation.first == 0 or bool(re.search("[,:;.!?]", re.split("[\"'“‘«]", opening)[0]))
    return set_off and bool(re.search("[,.!?;:…—]|--", closing))


def _ends_of_reported_speech(
    words: Sequence[str], gaps: Sequence[str], quoted: Sequence[Quotation]
) -> set[int]:
    """Find the commas that stand for a full stop, as in '"I am late," said Alice.'"""
    outermost = [quotation for quotation in quoted if not quotation.nested]
    if not outermost:
        return set()
    last = max(outermost, key=lambda quotation: quotation.end)
    tagged = _SPEECH_VERBS.intersection(words[last.end : last.end + 4])
    return {last.end - 1} if tagged and gaps[last.end].startswith(",") else set()


def _asks(gaps: Sequence[str], first: int) -> bool:
    """Return whether the bracket that opens before word `first` holds a question of its own."""
    closing = next((gap for gap in gaps[first + 1 : first + 60] if ")" in gap or "?" in gap), "")
    return "?" in closing.partition(")")[0]


def _tone_question(
    words: Sequence[str], gaps: Sequence[str], question: range, found: list[EdgeTone | None]
) -> None:
    cuts = [index for index in question[1:] if "," in gaps[index] or DASH.search(gaps[index])]
    parts = [range(start, end) for start, end in pairwise([question.start, *cuts, question.stop])]
    phrases = [list(words[part.start : part.stop]) for part in parts]
    main, is_wh = _main_part(phrases)
    if is_wh:
        found[question[-1]] = TOBI.question if _asks_for_repeat(phrases[main:]) else TOBI.statement
    elif choices := _choices(phrases, parts, main):
        for end in choices[:-1]:
            found[end] = TOBI.question
        found[choices[-1]] = found[question[-1]] = TOBI.statement
    else:
        found[question[-1]] = TOBI.question


def _asks_for_repeat(phrases: list[list[str]]) -> bool:
    asked = " ".join(_without_lead_in(phrases[0]))
    if asked == "what":
        return len(phrases[0]) == 1  # "So what?" and "With what?" are real questions
    in_full = " ".join(word for phrase in phrases for word in phrase)
    return asked in REPEAT_REQUESTS or any(map(_ASKS_AGAIN.fullmatch, (asked, in_full)))


def _without_lead_in(phrase: list[str]) -> list[str]:
    skipped = next((i for i, word in enumerate(phrase) if word not in _LEAD_INS), len(phrase))
    return phrase[skipped:]


def _main_part(phrases: list[list[str]]) -> tuple[int, bool]:
    """Return which part of a question asks it, and whether with a wh-word."""
    statement: int | None = None  # the first part that could stand as one
    for index, phrase in enumerate(phrases):
        opening = _without_lead_in(phrase)
        is_last = index == len(phrases) - 1
        # "Why, is it late?" does not ask why; "Why, Alice?" does.
        exclaims = _INTERJECTIONS.issuperset(opening) and not is_last and len(phrases[-1]) > 1
        if not opening or exclaims:
            continue
        if opening[0] in AUXILIARIES:
            is_tag = is_last and len(opening) <= 3
            return (statement if is_tag and statement is not None else index), False
        if opening[0].partition("'")[0] in _QUESTION_WORDS:
            if _wh_word_asks(opening, statement is not None and len(phrases[statement]) > 2):
                return index, True
        elif statement is None and not (opening[0] in _SUBORDINATORS or phrase[0] in PREPOSITIONS):
            statement = index
    return statement or 0, False


def _wh_word_asks(phrase: list[str], follows_clause: bool) -> bool:
    """Tell a wh-word that asks from one that opens a clause: "You saw John, who was late?"."""
    first, second, third = [*phrase, "", ""][:3]
    if first in _QUESTION_WORDS and second.partition("'")[0] in _NOUN_PHRASE_OPENERS:
        return third in _EXPLETIVES or not third  # "Who the devil?", "Why you?"
    is_inverted = second in AUXILIARIES and third in _NOUN_PHRASE_OPENERS
    return is_inverted or not (follows_clause and first in _RELATIVES)


def _choices(phrases: list[list[str]], parts: list[Part], main: int) -> list[int]:
    """Return the last word of each choice, if the question offers a choice."""
    ends: list[int] = []
    last = None
    for index in range(main, len(phrases)):
        phrase, part = phrases[index], parts[index]
        for place, word in enumerate(phrase[:-1]):
            rest = phrase[place + 1 :]
            if word != "or" or (len(rest) == 1 and rest[0] in _VAGUE):
                continue
            closes_list = index > main and place <= 3 and phrase[0] not in AUXILIARIES
            asks_anew = rest[0] in AUXILIARIES and "".join(rest[1:2]) in SUBJECTS
            if (place or index > main) and (closes_list or asks_anew or rest == ["not"]):
                last = index
                ends += [part[place - 1]] if place else []
    if last is None:
        return []
    ends += [
        parts[index][-1]
        for index in range(main, last + 1)
        if index >= last - 1 or phrases[index][-1] not in _NO_CHOICES
    ]
    return sorted(ends)


def _quotations(words: Sequence[str], gaps: Sequence[str]) -> list[Quotation]:
    """Find which words of a sentence are inside quotation marks."""
    found = []
    open_ones: list[tuple[int, bool]] = []
    for index, gap in enumerate(gaps):
        for mark in _QUOTE.finditer(gap):
            single = mark[0] in _SINGLE
            if index < len(words) and _opens(mark, gap, index):
                open_ones.append((index, single))
            elif open_ones and open_ones[-1][1] == single:
                found.append(Quotation(open_ones.pop()[0], index, True, bool(open_ones)))
            elif index and not (single and mark.start() == 0):  # the apostrophe of "boys' room"
                found.append(Quotation(0, index, False, False))
    return found + [Quotation(first, len(words), False, False) for first, _ in open_ones]


def _opens(mark: re.Match[str], gap: str, index: int) -> bool:
    if mark[0] not in "\"'":
        return mark[0] in "“‘«„"
    touches_next_word = not any(character.isspace() for character in gap[mark.end() :][:20])
    return touches_next_word and (index == 0 or mark.start() > 0)

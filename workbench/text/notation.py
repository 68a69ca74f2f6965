"""Marks written into a sentence's notation, leaving the rest as the user typed it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from workbench._errors import NotationError
from workbench.text import markup
from workbench.text.draft import Draft, DraftWord, Sentence, contradiction_error, draft
from workbench.text.english.lexicon import unaccented
from workbench.text.markup import FIELDS, Field
from workbench.text.tokens import Kind
from workbench.text.utterance import Marks, Utterance

Edit = tuple[int, int, str]  # the characters to replace, and their replacement
Group = range  # the words of one written token

_typed = lru_cache(maxsize=64)(draft)


def with_marks(utterance: Utterance, marks: Mapping[int, Marks]) -> str:
    """The utterance's text, with the marks of the words at these indices replaced.

    It reads back to the same words with exactly those marks. The phones are the same too, except
    that a word takes its `accented_syllables` once it is emphasised or pinned accented. Marks that
    contradict each other raise NotationError.
    """
    return remark(utterance.text, marks)


def remark(text: str, marks: Mapping[int, Marks]) -> str:
    """As `with_marks`, for one sentence of notation."""
    typed = _typed(text)
    wanted = [word.marks for word in typed.words]
    for index, own in marks.items():
        word = typed.words[index]
        if clash := markup.contradiction(own):
            raise contradiction_error(word.token.spelling, clash, word.span[0])
        wanted[index] = own
    if all(own == word.marks for own, word in zip(wanted, typed.words, strict=True)):
        return text
    # Spelling a token out can change how its neighbour is read: "25 m" is metres, and "twenty
    # five m" is not. So each try is read back, and the next spells out more.
    tries = []
    for candidate in _candidates(typed, wanted):
        if _reads_back(candidate, typed, wanted):
            return candidate
        tries.append(candidate)
    # Taking a pronunciation off "SQL" makes three words of one, and that is what was asked for.
    draft(tries[0])
    return tries[0]


def _candidates(typed: Draft, wanted: Sequence[Marks]) -> Iterator[str]:
    words = typed.words
    groups = [
        range(indices[0], indices[-1] + 1)
        for _, group in groupby(range(len(words)), key=lambda index: words[index].span)
        if (indices := list(group))
    ]
    needed = {group for group in groups if _must_be_spelt_out(typed, wanted, group)}
    yield _written(typed, wanted, groups, needed)
    nearby = {
        group
        for place, group in enumerate(groups)
        if needed.intersection(groups[max(0, place - 2) : place + 3])
    }
    for spelt in (nearby, set(groups)):
        yield _written(typed, wanted, groups, {g for g in spelt if _is_expanded(typed, g)} | needed)
    for dotted in (False, True):
        yield afresh(typed.whole(), wanted, dotted=dotted)


def _is_expanded(typed: Draft, group: Group) -> bool:
    token = typed.words[group.start].token
    return typed.markup.plain[token.start : token.end] != token.spelling


def _must_be_spelt_out(typed: Draft, wanted: Sequence[Marks], group: Group) -> bool:
    words, marks = typed.words[group.start : group.stop], wanted[group.start : group.stop]
    if all(own == word.marks for own, word in zip(marks, words, strict=True)):
        return False
    if any(
        word.token.kind is Kind.CAPITALS and not own.emphasis
        for word, own in zip(words, marks, strict=True)
    ):
        return True
    # A whole token takes emphasis, but a pin reaches only its last word.
    unpinned = Marks(emphasis=marks[-1].emphasis)
    return len(words) > 1 and (
        marks[-1].phones is not None or any(own != unpinned for own in marks[:-1])
    )


def _written(typed: Draft, wanted: Sequence[Marks], groups: list[Group], spelt: set[Group]) -> str:
    words, source = typed.words, typed.markup.source
    respelt = {index for group in spelt for index in group}
    dissolved = {
        run
        for index, word in enumerate(words)
        for run in word.runs
        if index in respelt or not wanted[index].emphasis
    }
    closings = {run.closing[0]: run.closing[1] for run in typed.markup.runs if run not in dissolved}
    edits: list[Edit] = [(*span, "") for run in dissolved for span in run]
    for group in groups:
        word, own = words[group[-1]], wanted[group[-1]]
        start, end = word.span
        if own.phones and source[start - 1 : start] in ("-", "") and group.start:
            edits.append((start - 1, start, " "))  # or it would stand for the whole compound
        if group in spelt:
            edits += [(*pin.span, "") for pin in word.pins]
            edits.append(
                (start, end, " ".join(_marked(words, index, wanted[index]) for index in group))
            )
            continue
        changed = [field for field in FIELDS if getattr(own, field) != getattr(word.marks, field)]
        edits += [(*pin.span, "") for pin in word.pins if pin.field in changed]
        by_capitals = all(words[index].token.kind is Kind.CAPITALS for index in group)
        if own.emphasis and not by_capitals and dissolved.issuperset(word.runs):
            edits += [(start, start, "*"), (end, end, "*")]
        end = closings.get(end, end)
        edits.append((end, end, _pins(own, changed)))
    return _edited(source, edits)


def _edited(source: str, edits: list[Edit]) -> str:
    pieces, position = [], 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [source[position:start], replacement]
        position = max(position, end)
    return "".join(pieces) + source[position:]


def afresh(sentence: Sentence, wanted: Sequence[Marks], *, dotted: bool = False) -> str:
    """Every word as it is spoken, with nothing kept of the typing but the punctuation."""
    gaps = [markup.escape(gap) for gap in sentence.gaps]
    pieces = [gaps[0]]
    for index, own in enumerate(wanted):
        gap, is_last = gaps[index + 1], index == len(wanted) - 1
        pieces.append(
            _marked(sentence.words, index, own, dotted=dotted and gap in ("", " ") and not is_last)
        )
        pieces.append(gap if is_last or gap not in ("", "-") else " ")
    return "".join(pieces)


def _marked(words: Sequence[DraftWord], index: int, marks: Marks, *, dotted: bool = False) -> str:
    token = words[index].token
    spelling = markup.escape(token.spelling)
    if (
        token.kind is Kind.LETTER
        and spelling == "A"
        and (dotted or (index == 0 and len(words) > 1 and words[1].span == words[0].span))
    ):
        spelling += "."  # or it would be the article
    return (f"*{spelling}*" if marks.emphasis else spelling) + _pins(marks, FIELDS)


def _pins(marks: Marks, fields: Sequence[Field]) -> str:
    values = ((field, getattr(marks, field)) for field in fields)
    return "".join(markup.write_pin(field, value) for field, value in values if value is not None)


def _reads_back(candidate: str, typed: Draft, wanted: Sequence[Marks]) -> bool:
    try:
        again = draft(candidate)
    except NotationError:
        return False
    if [word.marks for word in again.words] != list(wanted):
        return False
    return again.markup.plain == typed.markup.plain or _as_spoken(again) == _as_spoken(typed)


def _as_spoken(text: Draft) -> list[object]:
    """All that tags, phones and tones are worked out from."""
    return [
        (
            [unaccented(word.token.spelling) for word in sentence.words],
            [
                word.token.kind is Kind.LETTER
                for word in sentence.words
                if word.token.spelling == "A"
            ],
            sentence.punctuation(),
        )
        for sentence in text.sentences()
    ]

"""Marks written into a sentence's notation, leaving the rest as the user typed it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter

from workbench.base.errors import NotationError
from workbench.text.language import Language
from workbench.text.notation import markup, pasted
from workbench.text.notation.draft import (
    DraftSentence,
    DraftWord,
    TextDraft,
    contradiction_error,
    draft,
)
from workbench.text.notation.markup import FIELDS, Field
from workbench.text.punctuation import PARAGRAPH_BREAK
from workbench.text.tokens import Token, TokenKind
from workbench.text.utterance import Marks, Utterance

Edit = tuple[int, int, str]  # the characters to replace, and their replacement
Group = range  # the words of one written token

_typed = lru_cache(maxsize=64)(draft)


def with_marks(utterance: Utterance, marks: Mapping[int, Marks]) -> str:
    """Return the utterance's text, with the marks of the words at these indices replaced.

    It reads back to the same words with exactly those marks. The phones are the same too, except
    that a word takes its `accented_syllables` once it is emphasised or pinned accented. Marks that
    contradict each other raise NotationError.
    """
    return remark(utterance.text, utterance.language, marks)


def remark(text: str, language: Language, marks: Mapping[int, Marks]) -> str:
    """Return one sentence of notation with some words' marks replaced, as `with_marks` does."""
    typed = _typed(text, language)
    wanted = [word.marks for word in typed.words]
    for index, word_marks in marks.items():
        word = typed.words[index]
        if clash := markup.contradiction(word_marks):
            raise contradiction_error(word.token.spelling, clash, word.span[0])
        wanted[index] = word_marks
    if wanted == [word.marks for word in typed.words]:
        return text
    # Spelling a token out can change how its neighbour is read: "25 m" is metres, and "twenty
    # five m" is not. So each try is read back, and the next spells out more.
    readable = []
    for candidate in _candidates(typed, wanted):
        with suppress(NotationError):
            again = draft(candidate, language)
            has_marks = [word.marks for word in again.words] == wanted
            if has_marks and _says_the_same(again, typed):
                return candidate
            readable.append((has_marks, candidate))
    # The words must then change: "SQL" is three of them once its pronunciation is taken off.
    if not readable:
        raise NotationError("A word that cannot be spoken as written must keep its pronunciation.")
    return max(readable, key=itemgetter(0))[1]


def joined(sentences: Iterable[tuple[str, bool]], language: Language) -> str:
    """Return one text that reads back as these sentences.

    Each is given as its notation, and whether it ends a paragraph.
    """
    pieces: list[str] = []
    for (before, ends_paragraph), (after, _) in pairwise([*sentences, ("", False)]):
        pieces.append(before)
        if after and ends_paragraph:
            pieces.append(PARAGRAPH_BREAK)
        elif after:
            first, second = (markup.parse(text, language).plain for text in (before, after))
            pieces.append(_separator(first, second, language))
    return "".join(pieces)


@lru_cache(maxsize=4096)  # a sentence's alternatives have one plain text
def _separator(before: str, after: str, language: Language) -> str:
    """Return the least white space that keeps two plain sentences apart, each read as if alone."""

    def reading(plain: str) -> list[list[tuple[str, TokenKind]]]:
        sentences = draft(markup.escape(plain), language).sentences()
        return [
            [(word.token.spelling, word.token.kind) for word in sentence.words]
            for sentence in sentences
        ]

    apart = reading(before) + reading(after)
    return next((gap for gap in " \n" if reading(before + gap + after) == apart), PARAGRAPH_BREAK)


def _candidates(typed: TextDraft, wanted: Sequence[Marks]) -> Iterator[str]:
    words = typed.words
    starts = [at for at, word in enumerate(words) if not at or word.span != words[at - 1].span]
    groups = [range(start, end) for start, end in pairwise([*starts, len(words)])]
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


def _is_expanded(typed: TextDraft, group: Group) -> bool:
    token = typed.words[group.start].token
    return typed.markup.plain[token.start : token.end] != token.spelling


def _must_be_spelt_out(typed: TextDraft, wanted: Sequence[Marks], group: Group) -> bool:
    words, marks = typed.words[group.start : group.stop], wanted[group.start : group.stop]
    if all(new == word.marks for new, word in zip(marks, words, strict=True)):
        return False
    if any(
        word.token.kind is TokenKind.CAPITALS and not new.emphasis
        for word, new in zip(words, marks, strict=True)
    ):
        return True
    # A whole token takes emphasis, but a pin reaches only its last word.
    unpinned = Marks(emphasis=marks[-1].emphasis)
    return len(words) > 1 and (
        marks[-1].phones is not None or any(new != unpinned for new in marks[:-1])
    )


def _written(
    typed: TextDraft, wanted: Sequence[Marks], groups: list[Group], spelt: set[Group]
) -> str:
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
        word, marks = words[group[-1]], wanted[group[-1]]
        start, end = word.span
        if marks.phones and source[start - 1 : start] == "-" and group.start:
            edits.append((start - 1, start, " "))  # or it would stand for the whole compound
        if group in spelt:
            edits += [(*pin.span, "") for pin in word.pins]
            spoken = (_marked(words[i], wanted[i], dotted=i == 0 < group[-1]) for i in group)
            edits.append((start, end, " ".join(spoken)))
            continue
        changed = [field for field in FIELDS if getattr(marks, field) != getattr(word.marks, field)]
        edits += [(*pin.span, "") for pin in word.pins if pin.field in changed]
        by_capitals = all(words[index].token.kind is TokenKind.CAPITALS for index in group)
        if marks.emphasis and not by_capitals and dissolved.issuperset(word.runs):
            edits += [(start, start, "*"), (end, end, "*")]
        end = closings.get(end, end)
        edits.append((end, end, _pins(marks, changed)))
    return _edited(source, edits)


def _edited(source: str, edits: list[Edit]) -> str:
    pieces, position = [], 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [source[position:start], replacement]
        position = max(position, end)
    return "".join(pieces) + source[position:]


def afresh(sentence: DraftSentence, wanted: Sequence[Marks], *, dotted: bool = False) -> str:
    """Write every word as it is spoken, keeping nothing of the typing but the punctuation.

    `dotted` puts a full stop after the letter A, without which it may be read as the article.
    """
    pieces = [markup.escape(sentence.gaps[0])]
    for index, (word, marks) in enumerate(zip(sentence.words, wanted, strict=True)):
        gap = sentence.gap_when_spelt_out(index)
        pieces += [_marked(word, marks, dotted=dotted and gap == " "), markup.escape(gap)]
    return pasted.protected("".join(pieces))


def _marked(word: DraftWord, marks: Marks, *, dotted: bool) -> str:
    spelling = markup.escape(word.token.spelling)
    if dotted and word.token.kind is TokenKind.LETTER and spelling == "A":
        spelling += "."
    return (f"*{spelling}*" if marks.emphasis else spelling) + _pins(marks, FIELDS)


def _pins(marks: Marks, fields: Sequence[Field]) -> str:
    values = ((field, getattr(marks, field)) for field in fields)
    return "".join(markup.write_pin(field, value) for field, value in values if value is not None)


def _says_the_same(first: TextDraft, second: TextDraft) -> bool:
    return first.markup.plain == second.markup.plain or _as_spoken(first) == _as_spoken(second)


def _as_spoken(text: TextDraft) -> list[object]:
    """Return all that tags, phones and tones are worked out from."""
    plain_spelling = text.markup.language.lexicon.plain_spelling

    def spoken(token: Token) -> tuple[str, bool]:
        is_letter_a = token.spelling == "A" and token.kind is TokenKind.LETTER
        return plain_spelling(token.spelling), is_letter_a

    return [
        ([spoken(word.token) for word in sentence.words], sentence.punctuation())
        for sentence in text.sentences()
    ]

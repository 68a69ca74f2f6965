"""Notation or SSML to utterances: the way in to this package."""

import re
from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from workbench.base.errors import NotationError, listed
from workbench.text.language import Entries, Language
from workbench.text.limits import MAX_SENTENCE_WORDS, MAX_TEXT_CHARACTERS
from workbench.text.notation import pasted
from workbench.text.notation.draft import DraftSentence, TextDraft, draft
from workbench.text.notation.writer import afresh, remark
from workbench.text.punctuation import is_pause
from workbench.text.ssml import translation as ssml
from workbench.text.ssml.tree import is_ssml
from workbench.text.tones import EdgeTone
from workbench.text.utterance import Break, Marks, Passage, Utterance, Word

_LINE_ENDS = re.compile("[\n\r\v\f\x1e\x85\u2028\u2029]")
_MOST_NAMED = 10  # things that cannot be spoken, in one message
_NO_ENTRIES: Entries = MappingProxyType({})


def read(text: str, language: Language, dictionary: Entries = _NO_ENTRIES) -> Passage:
    """Read any number of sentences, in the notation or in SSML.

    `dictionary` has the user's pronunciations, by headword. They win over the built-in
    ones, and a pin wins over both.

    Raises NotationError, with the line and column in its message, if they cannot be read.
    """
    if len(text) > MAX_TEXT_CHARACTERS:
        raise NotationError(
            f"The text has {len(text):,} characters, and the limit is {MAX_TEXT_CHARACTERS:,}."
        )
    try:
        passage = _passage(text, language, dictionary)
    except NotationError as error:
        line = text.count("\n", 0, error.offset) + 1
        column = error.offset - text.rfind("\n", 0, error.offset)
        raise NotationError(f"Line {line}, column {column}: {error}", error.offset) from None
    if not passage.utterances:
        raise NotationError(" ".join(("There is no text to speak.", *passage.warnings)))
    return passage


def read_transcript(text: str, language: Language) -> tuple[Word, ...]:
    """Return the words of all the sentences of a recording's transcript, which may be none.

    A broken mark is read as text. Each word's span is in `text`.
    """
    sentences = draft(text, language, lenient=True).sentences()
    return tuple(word for sentence in sentences for word in _words(sentence, language, _NO_ENTRIES))


def spoken_words(text: str, language: Language) -> list[tuple[str, Marks]]:
    """Return each word's spelling and marks as `read` would, at a fraction of its cost."""
    words = draft(translated(text, language).notation, language).words
    return [(word.token.spelling, word.marks) for word in words]


def translated(text: str, language: Language) -> ssml.SsmlTranslation | pasted.PastedTranslation:
    """Return SSML, or text with any Markdown and HTML, as notation and warnings."""
    return ssml.translate(text, language) if is_ssml(text) else pasted.translate(text)


def _passage(text: str, language: Language, dictionary: Entries) -> Passage:
    """Read the text by way of the notation. Spans, and an error's offset, are in `text`."""
    translation = translated(text, language)
    in_source = translation.in_source
    try:
        drafted = draft(translation.notation, language)
        sentences = list(drafted.sentences())
        utterances = [_utterance(drafted, sentence, dictionary) for sentence in sentences]
    except NotationError as error:
        raise NotationError(str(error), in_source(error.offset)) from None
    for index, (utterance, sentence) in enumerate(zip(utterances, sentences, strict=True)):
        if isinstance(translation, ssml.SsmlTranslation):
            pause_ms = 0 if index else translation.leading_pause_ms
            utterances[index] = _delivered(utterance, sentence, translation, pause_ms)
        else:
            start, end = utterance.span
            utterances[index] = replace(utterance, span=(in_source(start), in_source(end - 1) + 1))
    return Passage(tuple(utterances), translation.warnings + _warnings(drafted, sentences))


def _delivered(
    utterance: Utterance, sentence: DraftSentence, document: ssml.SsmlTranslation, pause_ms: int
) -> Utterance:
    pieces = [document.piece_at(word.span[0]) for word in sentence.words]
    words = tuple(
        replace(word, delivery=pieces[min(index, len(pieces) - 1)].delivery)
        for index, word in enumerate(utterance.words)
    )
    span = (pieces[0].source[0], document.piece_at(sentence.span[1] - 1).source[1])
    return replace(utterance, words=words, span=span, leading_pause_ms=pause_ms)


def _utterance(drafted: TextDraft, sentence: DraftSentence, dictionary: Entries) -> Utterance:
    """Give a sentence a text of its own, which means alone what it meant among the others."""
    source, language = drafted.markup.source, drafted.markup.language
    start, end = sentence.span
    reopened = reclosed = ""
    for run in dict.fromkeys(run for word in sentence.words for run in word.runs):
        if run.opening[0] < start:
            if source[run.opening[1] : start][:20].strip("*_"):
                reopened += source[run.opening[0]]
            else:
                start = run.opening[0]
        if run.closing[1] > end:
            if source[end : run.closing[0]][:20].strip("*_"):
                reclosed += source[run.closing[0]]
            else:
                end = run.closing[1]
    # A sentence that quotes markup must not be taken for it once it stands alone.
    text = pasted.protected(reopened + _LINE_ENDS.sub(" ", source[start:end]) + reclosed)
    if is_ssml(text):
        text = text.replace("<", "\\<", 1)
    text, alone = (text, sentence) if text == source else _standing_alone(text, language, sentence)
    words = _words(alone, language, dictionary)
    return Utterance(text, words, language, (start, end), sentence.ends_paragraph)


def _standing_alone(
    text: str, language: Language, sentence: DraftSentence
) -> tuple[str, DraftSentence]:
    marks = [word.marks for word in sentence.words]
    try:
        alone = draft(text, language).whole()
    except NotationError:
        # Emphasis on no word at all can straddle the sentence's edge.
        text = afresh(sentence, marks)
        return text, draft(text, language).whole()
    # Whether capitals are emphasis depends on the line that they stood in.
    if len(alone.words) == len(marks) and [word.marks for word in alone.words] != marks:
        text = remark(text, language, dict(enumerate(marks)))
        alone = draft(text, language).whole()
    return text, alone


def _words(sentence: DraftSentence, language: Language, dictionary: Entries) -> tuple[Word, ...]:
    tokens = [word.token for word in sentence.words]
    texts = [language.lexicon.plain_spelling(token.spelling) or token.spelling for token in tokens]
    punctuation, syllabify = sentence.punctuation(), language.phonology.syllabify
    small = [text.lower() for text in texts]
    tones, emphases, exclamations = language.punctuation_marks(small, sentence.gaps)
    emphasised = _emphasised(sentence, emphases)
    exclaimed = {index for clause in exclamations for index in clause}
    words = []
    for index, said in enumerate(language.pronounce(tokens, punctuation, dictionary)):
        _, span, marks, _, _ = sentence.words[index]
        is_accented = index in emphasised or marks.accent
        phones = marks.phones or (said.accented if is_accented else said.phones)
        is_weak = not marks.phones and phones != said.accented
        words.append(
            Word(
                texts[index],
                syllabify(phones),
                said.tag,
                span,
                punctuation[index + 1],
                marks,
                index in emphasised,
                _tone(marks.tone, marks.boundary, tones[index], index == len(tokens) - 1),
                full_form=syllabify(said.accented) if is_weak else (),
                pauses=is_pause(sentence.gaps[index + 1]),
                exclaimed=index in exclaimed,
                accent_site=language.accent_site,
            )
        )
    return tuple(words)


def _emphasised(sentence: DraftSentence, by_typography: Sequence[range]) -> set[int]:
    marks = [word.marks for word in sentence.words]
    found = {index for index, pinned in enumerate(marks) if pinned.emphasis}
    for stretch in by_typography:
        # In "*Get* out!" the user has already said which word it is.
        if not any(marks[index].emphasis for index in stretch):
            found.update(index for index in stretch if marks[index].accent is not False)
    return found


def _tone(
    pinned: EdgeTone | None, boundary: Break | None, punctuated: EdgeTone | None, is_last: bool
) -> EdgeTone | None:
    """Only a phrase break bears a tone, so a weaker pinned break takes a comma's tone away."""
    return pinned or (punctuated if is_last or boundary in (None, Break.PHRASE) else None)


def _warnings(drafted: TextDraft, sentences: Sequence[DraftSentence]) -> tuple[str, ...]:
    warnings = []
    if names := list(dict.fromkeys(token.spelling for token in drafted.unspeakable)):
        shown = listed([f'"{_printable(name[:40])}"' for name in names], _MOST_NAMED)
        language = drafted.markup.language
        warnings.append(f"Left out, as it cannot be spoken in {language.name}: {shown}.")
    if any(sentence.cut_short for sentence in sentences):
        warnings.append(f"A sentence of more than {MAX_SENTENCE_WORDS} words is spoken in parts.")
    return tuple(warnings)


def _printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()

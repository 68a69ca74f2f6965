"""Utterances as SSML. It has no element for a boundary tone or for an accent pinned on."""

import re
from collections.abc import Iterable
from itertools import groupby
from xml.sax.saxutils import escape

from workbench.text.language import Entries, Language
from workbench.text.notation.draft import draft
from workbench.text.ssml.tree import NAMESPACE
from workbench.text.tokens import Token, TokenKind
from workbench.text.utterance import Break, Delivery, Marks, Utterance

_STRENGTHS = {Break.NONE: "none", Break.INTERMEDIATE: "weak", Break.PHRASE: "medium"}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def write_ssml(utterances: Iterable[Utterance], language: Language, dictionary: Entries) -> str:
    """Return a document that stands alone: words in `dictionary` are given their phones."""
    paragraphs: list[list[str]] = [[]]
    for utterance in utterances:
        paragraphs[-1].append(f"  <s>{ssml_content(utterance, dictionary)}</s>")
        if utterance.ends_paragraph:
            paragraphs.append([])
    if len(paragraphs) > 1:
        paragraphs = [
            ["  <p>", *(f"  {line}" for line in lines), "  </p>"] for lines in paragraphs if lines
        ]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<speak version="1.1" xmlns="{NAMESPACE}" xml:lang="{language.locale}">',
        *(line for paragraph in paragraphs for line in paragraph),
        "</speak>",
    ]
    return "\n".join(lines) + "\n"


def ssml_content(utterance: Utterance, dictionary: Entries) -> str:
    """Return what goes inside the sentence's element: each word as it is spoken."""
    sentence = draft(utterance.text, utterance.language).whole()
    pieces = []
    for index, word in enumerate(sentence.words):
        gap = _NOT_XML.sub(" ", sentence.gap_when_spelt_out(index))
        closing, space, opening = map(escape, gap.partition(" "))
        spoken = _word(word.token, word.marks, utterance.language, dictionary)
        pieces.append(spoken + closing + _break(word.marks) + space + opening)
    last = len(utterance.words) - 1
    runs = groupby(range(len(pieces)), lambda index: utterance.words[min(index, last)].delivery)
    text = "".join(_delivered("".join(pieces[i] for i in run), delivery) for delivery, run in runs)
    pause = _break(Marks(pause_ms=utterance.leading_pause_ms or None))
    return pause + escape(_NOT_XML.sub(" ", sentence.gaps[0])) + text


def _word(token: Token, marks: Marks, language: Language, dictionary: Entries) -> str:
    text, phonology = escape(_NOT_XML.sub("", token.spelling)), language.phonology
    if phones := marks.phones or language.lexicon.entered_phones(token, dictionary):
        # IPA is the one alphabet that every synthesiser must know, but it cannot write a word
        # that has a full vowel and no stress.
        alphabet, written = "ipa", phonology.to_ipa(phones)
        if phonology.from_ipa(written) != phones:
            alphabet, written = phonology.ssml_alphabets[0], " ".join(phones)
        text = f'<phoneme alphabet="{alphabet}" ph="{written}">{text}</phoneme>'
    elif token.kind is TokenKind.LETTER and text == "A":  # or it would be the article
        text = f'<say-as interpret-as="characters">{text}</say-as>'
    if marks.emphasis or marks.accent is False:
        text = f'<emphasis level="{"strong" if marks.emphasis else "reduced"}">{text}</emphasis>'
    return text


def _break(marks: Marks) -> str:
    strength = "" if marks.boundary is None else f' strength="{_STRENGTHS[marks.boundary]}"'
    time = "" if marks.pause_ms is None else f' time="{marks.pause_ms}ms"'
    return f"<break{strength}{time}/>" if strength or time else ""


def _delivered(text: str, delivery: Delivery) -> str:
    # Hertz are added after the semitones, so theirs is the inner element.
    if delivery.is_pitch_absolute:
        text = f'<prosody pitch="{max(delivery.pitch_hz, 1):.2f}Hz">{text}</prosody>'
    elif delivery.pitch_hz:
        text = f'<prosody pitch="{delivery.pitch_hz:+.2f}Hz">{text}</prosody>'
    changes = [
        f' rate="{round(delivery.rate * 100, 4):g}%"' * (delivery.rate != 1),
        f' pitch="{round(delivery.pitch_semitones, 4):+g}st"' * (delivery.pitch_semitones != 0),
        f' volume="{round(delivery.volume_db, 4):+g}dB"' * (delivery.volume_db != 0),
    ]
    return f"<prosody{''.join(changes)}>{text}</prosody>" if any(changes) else text

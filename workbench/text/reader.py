"""Text in the notation to utterances."""

import re
from dataclasses import replace

from num2words import num2words

from workbench._errors import NotationError
from workbench.text.english import lexicon, transcription
from workbench.text.english.syllables import syllabify
from workbench.text.english.tagger import tag
from workbench.text.utterance import Break, Marks, Passage, Tone, Utterance, Word

_WORD = re.compile(r"(\*?)([A-Za-z0-9]+(?:'[a-z]+)?)\*?((?:\[[^\]]*\])*)([^\w*]*)")
_PINS = {
    "+": Marks(accent=True),
    "-": Marks(accent=False),
    "~": Marks(boundary=Break.NONE),
    "|": Marks(boundary=Break.INTERMEDIATE),
    "||": Marks(boundary=Break.PHRASE),
} | {tone.value: Marks(tone=tone) for tone in Tone}


def read(text: str) -> Passage:
    """Read any number of sentences."""
    sentences = [(part, _words(part)) for part in re.split(r"(?<=[.?!])\s+", text.strip())]
    utterances = tuple(Utterance(part, words) for part, words in sentences if words)
    if not utterances:
        raise NotationError("There is no text to speak.")
    return Passage(utterances)


def read_transcript(text: str) -> tuple[Word, ...]:
    """All the words of a recording's transcript."""
    return _words(text)


def _words(text: str) -> tuple[Word, ...]:
    words = []
    matches = list(_WORD.finditer(text))
    for match, part in zip(matches, tag([match[2] for match in matches]), strict=True):
        marks = Marks(emphasis=bool(match[1]))
        for pin in re.findall(r"\[([^\]]*)\]", match[3]):
            if pin in _PINS:
                given = {k: v for k, v in vars(_PINS[pin]).items() if v is not None}
                marks = replace(marks, **(given | {"emphasis": marks.emphasis}))
            elif re.fullmatch(r"\d+ms", pin):
                marks = replace(marks, pause_ms=int(pin[:-2]))
            elif pin.startswith("/"):
                marks = replace(marks, phones=transcription.parse(pin.strip("/")))
        after = match[4].replace(" ", "")
        tone = Tone.RISE if "?" in after else Tone.CONTINUATION if "," in after else None
        tone = marks.tone or tone or (Tone.FALL if match is matches[-1] else None)
        spoken = num2words(int(match[2])) if match[2].isdigit() else match[2]
        for piece in re.findall(r"[\w']+", spoken):
            syllables = syllabify(marks.phones or lexicon.variants(piece)[0])
            words.append(
                Word(piece, syllables, part, match.span(2), after, marks, marks.emphasis, tone)
            )
    return tuple(words)

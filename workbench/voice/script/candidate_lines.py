"""Sentences and clauses to record: what each costs a speaker, and the line that prompts it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from workbench.base.errors import NotationError
from workbench.text.language import Language
from workbench.text.reader import read, read_transcript
from workbench.text.utterance import Utterance, Word
from workbench.voice.statistics.coverage import Detail, forms_of

# Costs are in words of reading time.
LONGEST_EASY_WORDS = 25  # about ten seconds; each word past it counts twice
_LONGEST_UNDIVIDED_WORDS = 40  # past this, a part that ends in a comma is the lesser evil
_TAKE_COST = 3  # the second or so that it takes to start and stop
_STUMBLE_COST = 4  # a digit group, a sign or an unlisted word may not be said as transcribed
_SPARE_FACTOR = 100  # a divided sentence is read whole only if its clauses will not do
_SHORTEST_CLAUSE_WORDS = 4
_STUMBLE = re.compile(r"[0-9]+|[][/@#$%&+=<>|~^{}]")
_CLAUSE_END = re.compile(r"""([;:,])["'”’)*_]*(?:--|—|\s)\s*""")
_ORNAMENT = re.compile(r"(?:\\[*_])+|(?<!\S)[*_]+(?!\S)")
_OPEN_END = re.compile(r"""[\s,;:—-]*(["'”’)]*)$""")
_CLOSED_END = re.compile(r"""[.?!…,]["'”’)\]*_]*$""")
_FIRST_LETTER = re.compile(r"""^["'“‘(*_]*[a-z]""")


@dataclass(frozen=True)
class PromptText:
    text: str
    words: Sequence[Word]
    language: Language
    spare: bool = False  # a long sentence whose clauses are takes too

    @property
    def cost(self) -> float:
        size = len(self.words)
        stumbles = len(_STUMBLE.findall(self.text))
        stumbles += sum(_is_unlisted(word.text, self.language) for word in self.words)
        cost = _TAKE_COST + size + max(size - LONGEST_EASY_WORDS, 0) + _STUMBLE_COST * stumbles
        return cost * (_SPARE_FACTOR if self.spare else 1)


def prompt_texts(utterance: Utterance, detail: Detail) -> Iterator[PromptText]:
    """Yield the sentence and, if it is too long for one take, its clauses.

    It is divided only where it pauses anyway, so the parts have the diphones of the whole.
    """
    text, words, language = utterance.text, utterance.words, utterance.language
    starts = {0: 0, len(words): len(text)}  # by word: the character at which a part would start
    stops: list[int] = []
    commas: list[int] = []
    if len(words) > LONGEST_EASY_WORDS:
        for index, (*_, pauses) in enumerate(forms_of(words, detail)[:-1], 1):
            gap = words[index - 1].span[1], words[index].span[0]
            if pauses and (mark := _CLAUSE_END.search(text, *gap)):
                starts[index] = mark.end()
                (commas if mark[1] == "," else stops).append(index)
    parts = list(_divided(range(len(words)), stops, commas))
    yield PromptText(text, words, language, spare=len(parts) > 1)
    for part in parts if len(parts) > 1 else ():
        clause = text[starts[part.start] : starts[part.stop]]
        yield PromptText(clause, words[part.start : part.stop], language)


def _divided(part: range, stops: list[int], commas: list[int]) -> Iterator[range]:
    """Halve at colons and semicolons, or else at commas, until each part is short enough."""
    inside = range(part.start + _SHORTEST_CLAUSE_WORDS, part.stop - _SHORTEST_CLAUSE_WORDS + 1)
    for places, longest in ((stops, LONGEST_EASY_WORDS), (commas, _LONGEST_UNDIVIDED_WORDS)):
        if len(part) > longest and (cuts := [place for place in places if place in inside]):
            cut = min(cuts, key=lambda place: abs(2 * place - part.start - part.stop))
            yield from _divided(range(part.start, cut), stops, commas)
            yield from _divided(range(cut, part.stop), stops, commas)
            return
    yield part


def line_for(prompt: PromptText, detail: Detail) -> str | None:
    """Return the tidiest line with the prompt's diphones, both as input and as a transcript."""
    wanted = forms_of(prompt.words, detail)
    as_written = " ".join(prompt.text.split())
    tidied = _tidied(as_written)
    # A line's last word falls, unless it is told that it was cut at a comma.
    pinned = f"{tidied}[{prompt.words[-1].tone or prompt.language.tones.statement}]"
    for line in dict.fromkeys((tidied, as_written, pinned)):
        if (words := read_back(line, prompt.language)) and forms_of(words, detail) == wanted:
            return line
    return None


def read_back(line: str, language: Language) -> tuple[Word, ...]:
    """Return a line's words, or none unless `read` and `read_transcript` agree on them."""
    try:
        utterances = read(line, language).utterances
    except NotationError:
        return ()
    if utterances[0].text == line:  # they differ only on broken marks and in dividing sentences
        return utterances[0].words
    spoken = [word for utterance in utterances for word in utterance.words]
    transcribed, everything = read_transcript(line, language), Detail(emphasis=True, tone=True)
    return transcribed if forms_of(spoken, everything) == forms_of(transcribed, everything) else ()


def _tidied(line: str) -> str:
    """Remove ornaments, and add the capital and full stop that a heading or a clause lacks."""
    line = " ".join(_ORNAMENT.sub("", line).split())
    if not _CLOSED_END.search(line):
        line = _OPEN_END.sub(r".\1", line, count=1)
    return _FIRST_LETTER.sub(lambda opening: opening[0].upper(), line)


@lru_cache(maxsize=1 << 16)
def _is_unlisted(spelling: str, language: Language) -> bool:
    return not language.lexicon.is_known(spelling)

"""Word lists that put each diphone of a phrase's last syllable under every tone, and emphasis.

After Strom, Clark and King (2006), section 3.2.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from workbench.languages import default_language
from workbench.languages.english import vocabulary
from workbench.languages.english.frequency import log_frequency
from workbench.languages.english.syllables import syllabify
from workbench.text.phones import Syllable
from workbench.text.tones import TOBI
from workbench.voice.contexts import ContextCodes
from workbench.voice.script.prompts import read_back
from workbench.voice.script.selection import CandidateLines, Script, choose
from workbench.voice.statistics.coverage import DiphoneKeys
from workbench.voice.voice import VoiceData

# The tone and the emphasis of each word of "Ace, ace, ace. Ace? Ace!"
READINGS = (
    (TOBI.continuation, False),
    (TOBI.continuation, False),
    (TOBI.statement, False),
    (TOBI.question, False),
    (TOBI.statement, True),
)
_NAME_COST = 100.0  # more than a syllable has diphones, so a name is taken only for want of a word


def five_readings(word: str) -> str:
    opening = word.capitalize()
    return f"{opening}, {word}, {word}. {opening}? {opening}!"


def design_word_list(
    spellings: Iterable[str], *, voice: VoiceData | None = None, max_words: int | None = None
) -> Script:
    """Choose among the spellings so as to cover the diphones of their last syllables.

    Homographs and function words are excluded, and proper nouns avoided. Of words that add as
    much, the shorter is taken, and then the more frequent. `voice` lacks a diphone unless it has
    it at the end of a phrase in every one of the `READINGS`. A line counts as five words.
    """
    forms = {
        word: syllabify(vocabulary.citation_form(word))
        for word in {spelling.lower() for spelling in spellings}
        if vocabulary.is_fit_to_prompt(word)
        and not (vocabulary.is_function_word(word) or vocabulary.is_homograph(word))
    }
    words = sorted(forms, key=lambda word: (*_size(forms[word]), -log_frequency(word), word))
    keys = DiphoneKeys(voice.codes if voice else ContextCodes.of(default_language()))
    candidates = CandidateLines(
        keys=keys,
        counts=keys.count_in_last_syllables([forms[word] for word in words]),
        words=np.full(len(words), len(READINGS)),
        costs=np.array([_NAME_COST if vocabulary.may_be_proper_noun(w) else 1.0 for w in words]),
        spare=np.zeros(len(words), bool),
        write=cache(lambda row: _line_for(words[row], forms[words[row]])),
    )
    held = np.zeros(keys.size, bool)
    if voice and voice.description.compact:
        held = keys.found_in_compact(voice)
    elif voice:
        found = [keys.found_at_phrase_ends(voice.units.contexts, *reading) for reading in READINGS]
        held = np.logical_and.reduce(found)
    script = choose(candidates, held, max_words)
    # What the reader says otherwise, such as "sec", is an abbreviation and no word to be covered.
    lost = len(script.unreachable)
    return replace(
        script, in_source=script.in_source - lost, wanted=script.wanted - lost, unreachable=()
    )


def _size(syllables: tuple[Syllable, ...]) -> tuple[int, int]:
    return len(syllables), sum(len(syllable.phones) for syllable in syllables)


def _line_for(word: str, syllables: tuple[Syllable, ...]) -> str | None:
    line = five_readings(word)
    heard = [(said.syllables, said.tone, said.emphasis) for said in read_back(line)]
    return line if heard == [(syllables, *reading) for reading in READINGS] else None

"""Design a recording script, and a word list for the ends of phrases.

After Strom, Clark and King (2006), "Expressive prosody for unit-selection speech synthesis",
sections 2 and 3.2.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from workbench.languages import default_language
from workbench.text.language import Language
from workbench.text.utterance import Utterance
from workbench.voice.contexts import ContextCodes
from workbench.voice.script.candidate_lines import line_for, prompt_texts, read_back
from workbench.voice.script.line_choice import CandidateLines, Script, choose
from workbench.voice.script.set_cover import rarity
from workbench.voice.statistics.coverage import PLAIN, Detail, DiphoneKeys
from workbench.voice.voice import VoiceData

_NAME_COST = 100.0  # more than a syllable has diphones, so a name is taken only for want of a word


def design_script(
    utterances: Sequence[Utterance],
    *,
    detail: Detail = PLAIN,
    voice: VoiceData | None = None,
    max_words: int | None = None,
) -> Script:
    """Choose lines that cover the sentences' diphones, or those of them that `voice` lacks.

    Every line is read back before it is taken, so the coverage is true of the text as written.
    Raises WorkbenchError if no useful line is as short as `max_words`.
    """
    language = utterances[0].language if utterances else default_language()
    keys = DiphoneKeys(voice.codes if voice else ContextCodes.of(language))
    texts = [text for utterance in utterances for text in prompt_texts(utterance, detail)]
    candidates = CandidateLines(
        keys=keys,
        counts=keys.count_in_text((text.words for text in texts), detail),
        words=np.array([len(text.words) for text in texts], int),
        costs=np.array([text.cost for text in texts], float),
        spare=np.array([text.spare for text in texts], bool),
        write=cache(lambda row: line_for(texts[row], detail)),
    )
    held = np.zeros(keys.size, bool)
    if voice and voice.description.compact:
        held = keys.found_in_compact(voice)
    elif voice:
        held = keys.count_in_table(voice.units.contexts, detail) > 0
    return choose(candidates, held, max_words, rarity)


def spellings_on_offer(utterances: Sequence[Utterance]) -> list[str]:
    """Return the words for a word list: the language's common ones, and those of the sentences."""
    in_text = {word.text for utterance in utterances for word in utterance.words}
    return [*utterances[0].language.lexicon.common_words(), *in_text]


def design_word_list(
    spellings: Iterable[str],
    language: Language,
    *,
    voice: VoiceData | None = None,
    max_words: int | None = None,
) -> Script:
    """Choose words that cover the diphones of last syllables, as "Ace, ace, ace. Ace? Ace!"

    Homographs and function words are excluded, and proper nouns avoided. Of words that add as
    much, the shorter is taken, and then the more frequent. `voice` lacks a diphone unless it has
    it at the end of a phrase in each way that a line asks for. A line counts as five words.
    """
    lexicon, tones = language.lexicon, language.tones
    # The tone and the emphasis of each word of a line.
    plain = (tones.continuation, tones.continuation, tones.statement, tones.question)
    endings = [*((tone, False) for tone in plain), (tones.statement, True)]
    forms = {
        word: language.phonology.syllabify(phones)
        for word in {spelling.lower() for spelling in spellings}
        if (phones := lexicon.prompt_form(word))
    }

    def preference(word: str) -> tuple[int, int, float, str]:
        phones = sum(len(syllable.phones) for syllable in forms[word])
        return len(forms[word]), phones, -lexicon.log_frequency(word), word

    def line_of(word: str) -> str | None:
        first, wanted = word.capitalize(), [(forms[word], *ending) for ending in endings]
        for last in (first, f"*{first}*"):  # not every language takes "!" for emphasis
            line = f"{first}, {word}, {word}. {first}? {last}!"
            read = read_back(line, language)
            if [(said.syllables, said.tone, said.emphasis) for said in read] == wanted:
                return line
        return None

    words = sorted(forms, key=preference)
    keys = DiphoneKeys(voice.codes if voice else ContextCodes.of(language))
    candidates = CandidateLines(
        keys=keys,
        counts=keys.count_in_last_syllables([forms[word] for word in words]),
        words=np.full(len(words), len(endings)),
        costs=np.array([_NAME_COST if lexicon.may_be_proper_noun(word) else 1.0 for word in words]),
        spare=np.zeros(len(words), bool),
        write=cache(lambda row: line_of(words[row])),
    )
    held = np.zeros(keys.size, bool)
    if voice and voice.description.compact:
        held = keys.found_in_compact(voice)
    elif voice:
        found = [keys.found_at_phrase_ends(voice.units.contexts, *ending) for ending in endings]
        held = np.logical_and.reduce(found)
    script = choose(candidates, held, max_words)
    # What the reader says otherwise, such as "sec", is an abbreviation and no word to be covered.
    lost = len(script.unreachable)
    return replace(
        script, in_source=script.in_source - lost, wanted=script.wanted - lost, unreachable=()
    )

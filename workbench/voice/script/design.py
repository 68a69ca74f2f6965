"""A recording script: few sentences that have all of a text's diphones in context.

After Strom, Clark and King (2006), "Expressive prosody for unit-selection speech synthesis",
section 2.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from workbench.languages import default_language
from workbench.text.utterance import Utterance
from workbench.voice.contexts import ContextCodes
from workbench.voice.script.prompts import line_for, prompt_texts
from workbench.voice.script.selection import CandidateLines, Script, choose
from workbench.voice.script.set_cover import rarity
from workbench.voice.statistics.coverage import PLAIN, Detail, DiphoneKeys
from workbench.voice.voice import VoiceData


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
    keys = DiphoneKeys(voice.codes if voice else ContextCodes.of(default_language()))
    takes = [take for utterance in utterances for take in prompt_texts(utterance, detail)]
    candidates = CandidateLines(
        keys=keys,
        counts=keys.count_in_text((take.words for take in takes), detail),
        words=np.array([len(take.words) for take in takes], int),
        costs=np.array([take.cost for take in takes], float),
        spare=np.array([take.spare for take in takes], bool),
        write=cache(lambda row: line_for(takes[row], detail)),
    )
    held = np.zeros(keys.size, bool)
    if voice and voice.description.compact:
        held = keys.found_in_compact(voice)
    elif voice:
        held = keys.count_in_table(voice.units.contexts, detail) > 0
    return choose(candidates, held, max_words, rarity)

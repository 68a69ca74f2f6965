"""Small tests made of tones, and answers to them that follow a rule. No one listened."""

from dataclasses import replace

import numpy as np
import soundfile

from workbench.evaluation.listening.design.design import Design, Kind, SoundFile
from workbench.evaluation.listening.design.freezing import freeze
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.answers import new_answer_file
from workbench.evaluation.listening.running.session import presentation_order

RATE = 8000


def tone(path, hertz, *, level=0.2, duration_s=0.05, rate=RATE):
    path.parent.mkdir(parents=True, exist_ok=True)
    times_s = np.arange(round(duration_s * rate)) / rate
    soundfile.write(path, level * np.sin(2 * np.pi * hertz * times_s), rate)
    return str(path)


def design_of(folder, kind, sentences=("s1", "s2"), conditions=("old", "new"), **fields):
    sounds = [
        SoundFile(tone(folder / f"{name}{at}.wav", 200 + 130 * place + 7 * at), sentence, name)
        for at, sentence in enumerate(sentences)
        for place, name in enumerate(conditions)
    ]
    return Design(Kind(kind), **{"sounds": tuple(sounds), "seed": 1, "practice": 0, **fields})


def frozen(design, folder):
    return freeze(design, folder, None, lambda *_: None)


def make(folder, kind, *stimuli, **fields):
    return frozen(design_of(folder / "sounds", kind, *stimuli, **fields), folder / "test").test


def answer(test, listener, rule):
    """`rule` is given a trial's stimuli as they are shown, and gives the choices."""
    given = tuple(
        answers.Answer(
            presentation.trial.id,
            presentation.stimuli,
            tuple(rule([test.stimuli[s] for s in presentation.stimuli])),
            1,
            1,
        )
        for presentation in presentation_order(test, listener)
    )
    answer_file = replace(new_answer_file(test, listener), simulated=True, answers=given)
    answers.write_answers(answer_file, path := answers.path_for(test, answer_file))
    return path


def side_of(condition, shown):
    """The option that prefers it, or "no preference" for None."""
    return 2 if condition is None else [stimulus.condition for stimulus in shown].index(condition)

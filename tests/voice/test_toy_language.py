"""A language that shares no phone with English builds a voice, and speaks."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.languages.toy import TOY, Toy
from workbench.audio.contour import semitones
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.audio.sound import Sound, encode, read_sound
from workbench.cli.main import app
from workbench.corpus.annotation.tiers import AlignedWord, alignment_grid
from workbench.formats.praat.textgrid import format_textgrid
from workbench.languages import register_language
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import EngineKind, Settings
from workbench.text.reader import read, read_transcript
from workbench.voice.build.builder import build_voice
from workbench.voice.contexts import Column
from workbench.voice.loading import load_voice, voice_language
from workbench.voice.script.design import design_script, design_word_list
from workbench.voice.statistics.summary import summarise

RATE, SILENCE_S = 16000, 0.2
WORDS = ["mama", "sami", "tima", "masi", "tami", "sima", "mita", "ami", "a", "ti"]
FORMANTS_HZ = {"a": (750, 1250), "i": (300, 2250), "m": (250, 900)}


class Reordered(Toy):
    """Its tones are more than English's, and in another order."""

    code = "x-reordered"
    tones = replace(
        TOY.tones,
        accents=(replace(TOY.tones.usual_accent, label="H+"), *TOY.tones.accents),
        edge_tones=(replace(TOY.tones.statement, label="M-M%"), *TOY.tones.edge_tones[::-1]),
    )


def made_recording(words, rises, random):
    """Buzz through two formants, or hiss, with a contour that ends in a rise or a fall."""
    aligned, time_s = [], SILENCE_S
    for word in words:
        lengths = [0.15 if phone[0] in "ai" else 0.08 for phone in word.phones]
        edges = time_s + np.cumsum([0, *lengths * random.uniform(0.9, 1.2, len(lengths))])
        aligned.append(AlignedWord(word, tuple(edges.tolist())))
        time_s = edges[-1]
    times = np.arange(round((time_s + SILENCE_S) * RATE)) / RATE
    pitch = np.interp(times, [0, time_s - 0.25, time_s], [2, -1, 8 if rises else -5])
    phase = 2 * np.pi * np.cumsum(150 * 2 ** (pitch / 12)) / RATE
    buzz = sum(np.cos(harmonic * phase) / harmonic for harmonic in range(1, 30))
    hiss = np.diff(random.normal(0, 0.02, len(times) + 1))
    sources = {"s": hiss, "t": 0.2 * hiss}
    for name, formants in FORMANTS_HZ.items():
        shaped = sum(
            lfilter([1], [1, -1.94 * np.cos(2 * np.pi * hz / RATE), 0.94], buzz) * hz
            for hz in formants
        )
        sources[name] = shaped / shaped.std() * (0.05 if name == "m" else 0.1)
    samples = 0.01 * hiss
    for word in aligned:
        for phone, start, end in zip(
            word.word.phones, word.edges_s, word.edges_s[1:], strict=False
        ):
            gate = np.clip(np.minimum(times - start, end - times) / 0.01 + 0.5, 0, 1)
            samples += gate * sources[phone[0]]
    return Sound(samples.astype(np.float32), RATE), aligned


@pytest.fixture(scope="module", params=[Toy, Reordered])
def language(request):
    return register_language(request.param)


@pytest.fixture(scope="module")
def folder(language, tmp_path_factory):
    corpus, random = tmp_path_factory.mktemp("corpus"), np.random.default_rng(0)
    for number in range(12):
        rises = number % 3 == 0
        text = " ".join([*random.choice(WORDS, 3), WORDS[number % 8]]) + ("?" if rises else ".")
        sound, aligned = made_recording(read_transcript(text, language), rises, random)
        path = corpus / f"{number:02}.wav"
        path.write_bytes(encode(sound, path))
        path.with_suffix(".txt").write_text(text, "utf-8")
        grid = alignment_grid(aligned, sound.duration_s)
        path.with_suffix(".TextGrid").write_text(format_textgrid(grid), "utf-8")
    folder = tmp_path_factory.mktemp("voice")
    build_voice(corpus, folder, language=language)
    return folder


def test_the_voice_holds_the_languages_phones_and_tones(language, folder):
    voice = load_voice(folder)
    assert voice.language is voice_language(folder) is language
    assert (voice.phones, voice.description.skipped) == (language.phone_set, ())
    assert set(voice.units.contexts[:, Column.PHONE]) == set(range(6))
    heard = {voice.codes.tones[at - 1].label for at in voice.units.contexts[:, Column.TONE] if at}
    assert heard == {"L-L%", "H-H%"}
    assert "of 35 pairs of phones" in summarise(voice, folder, matrix=True)


@pytest.mark.parametrize("engine", EngineKind)
def test_it_speaks_a_rise_and_a_fall_that_a_tracker_reads_back(language, folder, engine):
    speak = Engine(load_voice(folder)).speak

    def last_movement(text):
        utterance = read(text, language).utterances[0]
        best = speak(utterance, Settings(k=2, engine=engine)).renditions[0]
        pitch, last = track_pitch(best.sound, PitchLimits(70, 400)), best.words[-1]
        f0_hz = pitch.f0_hz[(pitch.times_s > last.start_s) & np.isfinite(pitch.f0_hz)]
        return semitones(np.median(f0_hz[-5:])) - semitones(np.median(f0_hz[:10]))

    assert last_movement("*Sami* ti masi mama[H-H%].") > 3
    assert last_movement("*Sami* ti masi mama[L-L%].") < -1


def test_scripts_are_designed_in_its_phones(language, folder):
    voice, text = load_voice(folder), read("Sami mama. Sami mama. Tis sis?", language)
    assert design_script(text.utterances).lines == ("Sami mama.", "Tis sis?")
    assert "Tis sis?" in design_script(text.utterances, voice=voice).lines
    assert design_word_list(["mat", "ti"], language).lines == ("Mat, mat, mat. Mat? *Mat*!",)


def test_the_command_line_reads_the_text_in_the_voices_language(folder, tmp_path):
    arguments = ["say", "Sami mama?", "--voice", str(folder), "-o", str(tmp_path / "said.wav")]
    app(arguments, standalone_mode=False)
    assert read_sound(tmp_path / "said.wav").duration_s > 0.5

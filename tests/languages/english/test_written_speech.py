"""Speech as it is written in dialogue: noises, stretched words, a dropped g and stutters."""

import json

import pytest
from typer.testing import CliRunner

from tests.in_english import ENGLISH, read
from workbench.cli.main import app
from workbench.text.notation.writer import with_marks
from workbench.text.ssml.writer import write_ssml
from workbench.text.utterance import Marks


def sounds(text):
    """The phones of each word, without their stress."""
    words = read(text).utterances[0].words
    return ", ".join(" ".join(phone.rstrip("012") for phone in word.phones) for word in words)


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("Mmhmm.", "M HH M"),
        ("Hmmmmm.", "HH M"),
        ("Mmm.", "M"),
        ("Uhm.", "AH M"),
        ("Uuuhh.", "AH"),
        ("Awww.", "AO"),
        ("Brrr.", "B ER"),
        ("GRRR!", "G ER"),
        ("Pffft.", "P F T"),
        ("Psst!", "P S T"),
        ("Zzz.", "Z"),
    ],
)
def test_a_hesitation_or_a_noise_is_not_spelt_or_guessed(text, phones):
    assert sounds(text) == phones


@pytest.mark.parametrize(
    ("stretched", "plain"),
    [
        ("Gooood", "good"),
        ("Gooo", "go"),
        ("Stooop", "stop"),
        ("Sooon", "soon"),
        ("Pleeease", "please"),
        ("Yesss", "yes"),
        ("Heyy", "hey"),
        ("Offff", "off"),
        ("WHAAAT", "what"),
        ("Neeeverrr", "never"),
    ],
)
def test_a_stretched_word_has_the_sounds_of_the_plain_one(stretched, plain):
    assert sounds(stretched) == sounds(plain)


@pytest.mark.parametrize("letters", ["AAA", "www", "AAAI", "PST", "IEEE"])
def test_repeated_letters_of_an_acronym_are_still_spelt(letters):
    words = read(f"Ask {letters} now.").utterances[0].words
    assert [word.text for word in words[1:-1]] == list(letters.upper())


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("Savin' up.", "S EY V IH N, AH P"),
        ("Stop starin'.", "S T AA P, S T EH R IH N"),
        ("RAVIN' MAD", "R EY V IH N, M AE D"),
        ("'Keep chasin' me,' Jo said.", "K IY P, CH EY S IH N, M IY, JH OW, S EH D"),
        ("Nothin much.", "N AH TH IH N, M AH CH"),
        ("Say 'robin' now.", "S EY, R AA B AH N, N AW"),
    ],
)
def test_a_dropped_g_changes_only_the_last_sound_of_its_word(text, phones):
    assert sounds(text) == phones


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("B-but why?", "B, B AH T, W AY"),
        ("Th-th-thanks.", "TH, TH, TH AE NG K S"),
        ("I c-can't.", "AY, K, K AE N T"),
        ("C-certainly.", "S, S ER T AH N L IY"),
        ("St-stop!", "S T, S T AA P"),
        ("Wh-Who?", "HH, HH UW"),
        ("A-a-apples.", "AE, AE, AE P AH L Z"),
    ],
)
def test_a_stutter_repeats_the_opening_sounds_of_its_word(text, phones):
    assert sounds(text) == phones


@pytest.mark.parametrize("word", ["t-test", "T-shirt", "D-Day", "F-frame", "c-command", "C-Cl"])
def test_a_letter_in_a_compound_keeps_its_name(word):
    assert sounds(f"One {word}.") == sounds(f"One {word.replace('-', ' ')}.")


def test_a_stutter_survives_being_marked_and_being_written_as_ssml():
    utterances = read("S-sorry, sir.").utterances
    marked = with_marks(utterances[0], {0: Marks(accent=True)})
    assert sounds(marked) == sounds(write_ssml(utterances, ENGLISH, {})) == "S, S AA R IY, S ER"


def test_words_without_a_vowel_are_spoken_and_reported_with_no_stress(tmp_path, voice_folder):
    report = tmp_path / "report.json"
    arguments = ["say", "Mmhm, pffft, n-no!", "--voice", str(voice_folder), "--report", str(report)]
    result = CliRunner().invoke(app, [*arguments, "-o", str(tmp_path / "said.wav")])
    assert result.exit_code == 0, result.output
    words = json.loads(report.read_text("utf-8"))["alternatives"][0]["words"]
    assert [" ".join(word["phones"]) for word in words] == ["M HH M", "P F T", "N", "N OW1"]
    assert all(word["end"] - word["start"] > 0.03 for word in words)

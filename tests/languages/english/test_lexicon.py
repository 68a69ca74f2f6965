from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.in_english import ENGLISH, read
from workbench.languages.english.lexicon import letter_to_sound
from workbench.languages.english.lexicon.dictionary import variants

_LINES = Path(__file__).with_name("homographs.tsv").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(("text", "spelling", "phones"), [line.split("\t") for line in _LINES[1:]])
def test_a_word_has_the_pronunciation_that_fits_its_sentence(text, spelling, phones):
    word = next(word for word in read(text).utterances[0].words if word.text.lower() == spelling)
    assert " ".join(word.phones) == phones


def test_a_weak_form_carries_the_full_form_that_an_accent_would_give_it():
    weak, pinned = (read(text).utterances[0].words[1] for text in ("Go to bed.", "Go to[+] bed."))
    assert weak.syllables != pinned.syllables
    assert weak.accented_syllables == pinned.syllables == pinned.accented_syllables


def test_all_the_dictionarys_variants_are_given_whatever_the_case():
    assert variants("Either") == (("IY1", "DH", "ER0"), ("AY1", "DH", "ER0"))


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("walrus's", "W AO1 L R AH0 S IH0 Z"),
        ("wonderlands", "W AH1 N D ER0 L AE2 N D Z"),
        ("curiouser", "K Y UH1 R IY0 AH0 S ER0"),
        ("unbirthday", "AH0 N B ER1 TH D EY2"),
        ("dog'll", "D AO1 G AH0 L"),
        ("naïve", "N AY2 IY1 V"),
    ],
)
def test_unlisted_forms_are_built_on_listed_words(word, phones):
    assert " ".join(variants(word)[0]) == phones


def test_an_invented_word_is_pronounced_by_rule():
    assert variants("brillig") == (("B", "R", "IH1", "L", "IH0", "G"),)


def test_letter_to_sound_gives_the_same_on_several_threads():
    words = ["frumious", "slithy", "borogove", "manxome"] * 10
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(letter_to_sound.guess, words)) == [
            letter_to_sound.guess(word) for word in words
        ]


@pytest.mark.parametrize(
    "divided",
    ["EH1 K . S T R AH0", "S IH1 NG . ER0", "AE1 T . L AH0 S", "K EY1 . AA2 S", "HH M", "SH"],
)
def test_syllables_take_the_longest_legal_onset(divided):
    syllables = ENGLISH.phonology.syllabify(divided.replace(".", "").split())
    assert [syllable.phones for syllable in syllables] == [
        tuple(label.rstrip("012") for label in part.split()) for part in divided.split(".")
    ]


def test_a_syllable_knows_its_nucleus_and_stress():
    assert [
        (s.nucleus, s.stress) for s in ENGLISH.phonology.syllabify(["AH0", "S", "T", "R", "EY1"])
    ] == [
        (0, 0),
        (3, 1),
    ]


@pytest.mark.parametrize(
    ("written", "phones"),
    [
        ("R EH1 D", "R EH1 D"),
        ("r eh1 d", "R EH1 D"),
        ("R EH D", "R EH1 D"),
        ("ɹɛd", "R EH1 D"),
        ("təˈmɑːtoʊ", "T AH0 M AA1 T OW0"),
        ("əbaʊt", "AH0 B AW1 T"),
        ("ˈt͡ʃɝtʃ", "CH ER1 CH"),
        ("ˈbʌtn̩", "B AH1 T AH0 N"),
    ],
)
def test_transcriptions_are_read_in_either_alphabet(written, phones):
    assert " ".join(ENGLISH.phonology.parse(written)) == phones

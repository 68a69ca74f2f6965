import pytest

from tests.languages.toy import TOY
from workbench.base.errors import NotationError
from workbench.pronunciation.reduction import reduce_utterance, word_variants
from workbench.prosody.alternatives import find_alternatives
from workbench.text.notation.writer import with_marks
from workbench.text.reader import read
from workbench.text.ssml.writer import write_ssml
from workbench.text.utterance import Break, Marks

SENTENCE = "Mama ti sita, masi a timi tasmi."


def utterance(text, dictionary=None):
    (only,) = read(text, TOY, dictionary or {}).utterances
    return only


def test_marked_text_is_read_with_the_languages_phones_and_tones():
    first, second = read("*Mama* ti[+] sita, masi[|] tam[L-H%]. Timi?", TOY).utterances
    mama, ti, sita, masi, tam = first.words
    assert first.language is TOY and mama.phones == ("m", "a0", "m", "a1")
    assert mama.emphasis and ti.marks.accent and masi.marks.boundary is Break.INTERMEDIATE
    assert sita.tone == tam.tone == TOY.tones.continuation
    assert second.words[0].tone == TOY.tones.question


def test_a_syllable_opens_with_the_consonants_that_rise_in_sonority():
    syllables = [word.syllables for word in utterance("tasmi tamsi").words]
    assert [["".join(syllable.phones) for syllable in word] for word in syllables] == [
        ["ta", "smi"],
        ["tam", "si"],
    ]


@pytest.mark.parametrize("written", ["s i1 m a0", "s i m a", "ˈʃi.ma"])
def test_a_pronunciation_is_pinned_by_name_or_in_ipa(written):
    (word,) = utterance(f"Tam[/{written}/]").words
    assert word.phones == ("s", "i1", "m", "a0")
    assert word.stressed_syllable == 1, "the accent site is the last syllable, whatever the stress"


def test_a_phone_that_the_language_lacks_is_refused():
    with pytest.raises(NotationError, match='has "AH1", which is no Toy phone'):
        read("Mama[/m AH1/].", TOY)
    with pytest.raises(NotationError, match='has "k", which is no Toy phone'):
        read('<speak><phoneme alphabet="ipa" ph="ka">ma</phoneme></speak>', TOY)


def test_a_word_that_cannot_be_said_is_left_out_unless_it_is_pinned():
    passage = read("Mama cow 12 dog[/t a1/].", TOY)
    assert [word.text for word in passage.utterances[0].words] == ["Mama", "dog"]
    assert passage.warnings == ('Left out, as it cannot be spoken in Toy: "cow", "12".',)


def test_the_users_dictionary_and_ssml_serve_any_language():
    entries = {"sita": ("t", "i1")}
    ssml = write_ssml([utterance("*Mama* sita.")], TOY, entries)
    assert 'xml:lang="x-toy"' in ssml and not read(ssml, TOY).warnings
    for text, dictionary in ((ssml, {}), ("*Mama* sita.", entries)):
        mama, sita = utterance(text, dictionary).words
        assert mama.emphasis and sita.phones == ("t", "i1")


def test_marks_are_written_back():
    marks = {1: Marks(accent=False), 2: Marks(tone=TOY.tones.question)}
    assert with_marks(utterance("Mama ti sita."), marks) == "Mama ti[-] sita[H-H%]."


def test_plain_rules_give_k_distinct_alternatives():
    alternatives = find_alternatives(utterance(SENTENCE), 8).alternatives
    assert len({(found.accents, found.breaks) for found in alternatives}) == 8
    best = alternatives[0]
    assert [bool(accent) for accent in best.accents] == [1, 0, 1, 1, 0, 1, 1]
    assert [at for at, after in enumerate(best.breaks) if after] == [2, 6]
    pinned = utterance(with_marks(best.utterance, alternatives[5].marks()))
    (only,) = find_alternatives(pinned, 8).alternatives
    assert only.accents == alternatives[5].accents


def test_without_a_model_of_conversation_no_word_is_reduced():
    careful, breaks = utterance(SENTENCE), [Break.NONE] * 7
    assert reduce_utterance(careful, 1.0, breaks) == careful
    assert [variant.phones for variant in word_variants(careful, 1, breaks)] == [("t", "i1")]

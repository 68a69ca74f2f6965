import msgspec
import pytest

from tests.in_english import ENGLISH
from workbench.text.phones import SILENT_PHONE, Manner, Phone, PhoneSet, stress_pattern
from workbench.text.phonology import Phonology

PHONE_SET = ENGLISH.phone_set


def names(mask):
    return " ".join(name for name, chosen in zip(PHONE_SET.names, mask, strict=True) if chosen)


def test_a_label_finds_its_phone_whatever_its_stress():
    assert PHONE_SET.silence_id == 0 and PHONE_SET.id_of("AH0") == PHONE_SET.id_of("AH") == 3
    assert [*map(PHONE_SET.ipa, ("AH1", "AH0", "SIL", "DX"))] == ["ʌ", "ə", "SIL", "DX"]
    assert stress_pattern(("B", "AH0", "N", "AE1", "N", "AH0")) == "010"


def test_classes_of_phone_are_arrays_by_id():
    assert names(PHONE_SET.is_sibilant) == "CH JH S Z SH ZH"
    assert names(PHONE_SET.is_aspirated) == "P T K"
    assert names(PHONE_SET.is_reducible) == "AH ER IH"


def test_a_phone_set_is_stored_whole():
    assert msgspec.json.decode(msgspec.json.encode(PHONE_SET), type=PhoneSet) == PHONE_SET


@pytest.mark.parametrize("phones", [PHONE_SET.phones[1:], PHONE_SET.phones + PHONE_SET.phones[-1:]])
def test_a_phone_set_needs_silence_and_distinct_names(phones):
    with pytest.raises(ValueError, match="needs SIL"):
        PhoneSet(phones)


def test_a_diacritic_counts_only_where_a_phone_has_it():
    oral, nasal = (Phone(ipa, ipa, Manner.VOWEL, True, 0.7) for ipa in ("ɔ", "ɔ̃"))
    assert Phonology(PhoneSet((SILENT_PHONE, oral, nasal))).from_ipa("ɔ̃ːɔ") == ("ɔ̃1", "ɔ0")
    assert ENGLISH.phonology.from_ipa("ɔ̃ː") == ("AO1",)

"""The signs in which the tracks show phones."""

from workbench.languages.english.phone_set import INVENTORY

_REDUCED = {"AH0": "ə", "ER0": "ɚ"}


def ipa(phone: str) -> str:
    """Of an ARPAbet phone, with or without its stress digit."""
    known = INVENTORY.get(phone.rstrip("012"))
    return _REDUCED.get(phone) or (known and known.ipa) or phone

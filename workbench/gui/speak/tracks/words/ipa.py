"""The signs in which the tracks show phones."""

from workbench.languages import default_language


def ipa(phone: str) -> str:
    return default_language().phone_set.ipa(phone)

"""How a language's phones form syllables, and how they are written by name or in IPA."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

from workbench.text.phones import SILENCE, Phones, PhoneSet, Syllable, stress_digit, without_stress

_STRESS_MARKS = {"ˈ": "1", "'": "1", "ˌ": "2", ",": "2"}
# Without stress marks, the stress passes over these.
_WEAK_SYMBOLS = frozenset({"ə", "ɚ", "ə˞", "ᵻ", "ɨ", "ᵿ", "n̩", "m̩", "l̩", "ɫ̩", "ɹ̩", "r̩"})
# Length, aspiration, ties and the like, which count only in a language whose phones have them.
_DETAIL = re.compile("[ːˑ:ʰʷ˺‿\u0361\u035c\u200d\u0300-\u0326\u0328\u032a-\u0360]")


class UnknownPhoneError(ValueError):
    """The argument is the symbol that stands for none of the language's phones."""


@dataclass(frozen=True, eq=False)
class Phonology:
    phone_set: PhoneSet
    # The consonants and clusters that may open a syllable. None allows any of rising sonority.
    onsets: Collection[Phones] | None = None
    alphabet: str = "phone names"  # what messages call the phones' names
    ssml_alphabets: tuple[str, ...] = ("x-workbench",)  # what SSML does; the first is written
    other_ipa: Mapping[str, str] = field(default_factory=dict)  # to names, with spaces between
    other_labels: Mapping[str, str] = field(default_factory=dict)  # that corpora have for phones
    # The labels of a narrow transcription, each with the phone whose class a query gives it.
    allophone_labels: Mapping[str, str] = field(default_factory=dict)

    def syllabify(self, phones: Sequence[str]) -> tuple[Syllable, ...]:
        """Divide labels into syllables, each with the longest onset that is legal.

        A word with no vowel, such as "hmm", is one syllable around its most sonorous phone.
        """
        return _syllabify(self, tuple(phones))

    def is_onset(self, names: Phones) -> bool:
        if self.onsets is not None:
            return names in self.onsets
        return all(self.phone_set[a].manner < self.phone_set[b].manner for a, b in pairwise(names))

    def from_tier_label(self, text: str) -> str | None:
        """Return the label that an interval of a phone tier stands for, or None if it has none."""
        label = text if text in self.phone_set else text.upper()
        label = self.other_labels.get(label, label)
        return label if label in self.phone_set else None

    def parse(self, written: str) -> Phones:
        """Read phones' names or IPA. Raises UnknownPhoneError, as the two `from_…` below do."""
        try:
            return self.from_names(written)
        except UnknownPhoneError:
            if not written.isascii() or (written.islower() and not re.search(r"\d", written)):
                return self.from_ipa(written)
            raise

    def from_names(self, written: str) -> Phones:
        """Read names. A vowel with no digit is unstressed, but for the first if none has one."""
        labels = []
        for text in written.replace(".", " ").split():
            label = text.upper() if text.isascii() and text not in self.phone_set else text
            is_spoken = label in self.phone_set and without_stress(label) != SILENCE
            if not is_spoken or len(stress_digit(label)) > 1:
                raise UnknownPhoneError(text)
            labels.append(label)
        vowels = [index for index, label in enumerate(labels) if self.phone_set[label].is_vowel]
        stressed = [index for index, label in enumerate(labels) if stress_digit(label)]
        if vowels and (consonants := [index for index in stressed if index not in vowels]):
            raise UnknownPhoneError(labels[consonants[0]])
        for index in set(vowels).difference(stressed):
            labels[index] += "0" if stressed or index != vowels[0] else "1"
        return tuple(labels)

    def from_ipa(self, written: str, *, skip_unknown: bool = False) -> Phones:
        """Read IPA. With no stress mark, the first full vowel is stressed."""
        symbols = _DETAIL.sub(
            lambda sign: sign[0] * any(sign[0] in symbol for symbol in self._by_ipa),
            _decomposed(written),
        )
        phones: list[str] = []
        unmarked = not any(mark in symbols for mark in _STRESS_MARKS)
        stress = "1" if unmarked else "0"
        for symbol in self._ipa_symbol.findall(symbols):
            if symbol in _STRESS_MARKS:
                stress = _STRESS_MARKS[symbol]
            elif symbol in self._by_ipa:
                for name in self._by_ipa[symbol].split():
                    if not self.phone_set[name].is_vowel:
                        phones.append(name)
                    elif unmarked and symbol in _WEAK_SYMBOLS:
                        phones.append(name + "0")
                    else:
                        phones.append(name + stress)
                        stress = "0"
            elif not (symbol.isspace() or symbol in ".-" or skip_unknown):
                raise UnknownPhoneError(symbol)
        return tuple(phones)

    def to_ipa(self, phones: Phones) -> str:
        """Write IPA in which each syllable opens with its stress mark, or else a full stop."""
        return "".join(
            ".ˈˌ"[syllable.stress] + "".join(map(self.phone_set.ipa, syllable.labels))
            for syllable in self.syllabify(phones)
        ).removeprefix(".")

    @cached_property
    def _by_ipa(self) -> dict[str, str]:
        phones = self.phone_set.phones
        names = {p.reduced_ipa: p.name for p in phones} | {p.ipa: p.name for p in phones}
        return {_decomposed(ipa): name for ipa, name in {**names, **self.other_ipa}.items() if ipa}

    @cached_property
    def _ipa_symbol(self) -> re.Pattern[str]:
        longest_first = sorted(self._by_ipa, key=len, reverse=True)
        return re.compile("|".join([*map(re.escape, longest_first), "."]), re.DOTALL)


def _decomposed(ipa: str) -> str:
    return unicodedata.normalize("NFD", ipa).replace("c\u0327", "ç")


@lru_cache(maxsize=1 << 15)
def _syllabify(phonology: Phonology, labels: Phones) -> tuple[Syllable, ...]:
    if not labels:
        return ()
    names = tuple(map(without_stress, labels))
    phones = [phonology.phone_set[name] for name in names]
    nuclei = [index for index, phone in enumerate(phones) if phone.is_vowel]
    nuclei = nuclei or [max(range(len(phones)), key=lambda index: phones[index].manner)]
    onsets = [
        next((at for at in range(left + 1, right) if phonology.is_onset(names[at:right])), right)
        for left, right in pairwise(nuclei)
    ]
    return tuple(
        Syllable(names[start:end], nucleus - start, int(stress_digit(labels[nucleus]) or 0))
        for nucleus, (start, end) in zip(nuclei, pairwise([0, *onsets, len(names)]), strict=True)
    )

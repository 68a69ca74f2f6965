"""Words with the phones that were heard, from a table or from a corpus's tiers."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import decode_text, read_bytes
from workbench.formats.grid import Interval, unreadable
from workbench.formats.realised import HeardUtterance, HeardWord, read_realised
from workbench.text.language import Language
from workbench.text.phones import without_stress
from workbench.text.phonology import UnknownPhoneError

_ANNOTATION_SUFFIXES = (".textgrid", ".eaf")
_UTTERANCE_GAP_S = 0.5  # a longer silence parts a recording into utterances
# TIMIT's and Buckeye's finer labels, folded into ARPAbet and the flap.
_FOLDED = {
    "AX": "AH", "AX-H": "AH", "AXR": "ER", "IX": "IH", "UX": "UW", "HV": "HH", "NX": "N",
    "EL": "L", "EM": "M", "EN": "N", "ENG": "NG", "TQ": "T", "Q": "", "EPI": "",
    "ɾ": "DX",
}  # fmt: skip
_CLOSURE = re.compile("[BDGKPT]CL")


def read_heard(path: Path, language: Language, warn: Callable[[str], None]) -> list[HeardUtterance]:
    """Read a folder, a TextGrid or an ELAN file as a corpus, and any other file as a table."""
    if not path.is_dir() and path.suffix.lower() not in _ANNOTATION_SUFFIXES:
        return read_realised(path, language.heard_phones)
    from workbench.corpus.alignment.transcripts import annotation_of, transcribed
    from workbench.corpus.layout.discovery import open_corpus

    recordings, utterances, unused = open_corpus(path, need_audio=False).recordings, [], []
    for recording in recordings:
        files, (words, phones) = recording.tier_files, transcribed(annotation_of(recording))
        heard = _heard(words, phones, files, language)
        found = list(_utterances(recording.name, heard)) if phones else []
        utterances += found
        unused += [recording.name] * (not found)
    if not any(utterance.realised for utterance in utterances):
        raise WorkbenchError(
            f"No recording in {path} has a tier of words and one of realised phones. "
            "Phones that `corpus annotate` placed are the dictionary's, until they are corrected."
        )
    if unused:
        warn(
            f"{len(unused)} of {len(recordings)} recordings lack words or realised phones, "
            f"and are left out. The first is {unused[0]}."
        )
    return utterances


def _heard(
    words: Sequence[Interval], phones: Sequence[Interval], files: Sequence[Path], language: Language
) -> Iterator[HeardWord]:
    """Yield the words with their phones. A phone belongs to the word that holds its middle."""
    variants = language.lexicon.variants
    middles_s = [(phone.start_s + phone.end_s) / 2 for phone in phones]
    for word in words:
        in_word = phones[bisect_left(middles_s, word.start_s) : bisect_left(middles_s, word.end_s)]
        parts = re.findall(r"[^\W_]+(?:['’][^\W_]+)*", word.text)
        canonical = tuple(label for part in parts for label in next(iter(variants(part)), ()))
        if canonical:
            realised = tuple(name for phone in in_word for name in _names(phone, files, language))
            yield HeardWord(" ".join(parts), word.start_s, word.end_s, canonical, realised)


def _names(phone: Interval, files: Sequence[Path], language: Language) -> list[str]:
    label = without_stress(phone.text.upper())
    label = "" if _CLOSURE.fullmatch(label) else _FOLDED.get(label, label)
    if label in language.heard_phones or not label:
        return label.split()
    try:
        # Two plain letters are more likely a slip in ARPAbet than a pair of IPA symbols.
        if phone.text.isascii() and len(phone.text) > 1:
            raise UnknownPhoneError(phone.text)
        return list(map(without_stress, language.phonology.from_ipa(phone.text)))
    except UnknownPhoneError:
        raise _unknown(phone, files) from None


def _unknown(phone: Interval, files: Sequence[Path]) -> WorkbenchError:
    cause = f"{phone.text!r}, at {phone.start_s:.2f} s, is not a phone of ARPAbet or IPA"
    label = re.compile(rf'(?:^|["\s>]){re.escape(phone.text)}\s*(?:["<]|$)')
    for path in files:
        for number, line in enumerate(decode_text(read_bytes(path), path)[0].split("\n"), 1):
            if label.search(line):
                return unreadable(path, number, cause)
    return WorkbenchError(f"Cannot read {files[0]}: {cause}.")


def _utterances(recording: str, words: Iterator[HeardWord]) -> Iterator[HeardUtterance]:
    run: list[HeardWord] = []
    for word in words:
        if run and word.start_s - run[-1].end_s > _UTTERANCE_GAP_S:
            yield HeardUtterance(recording, tuple(run))
            run = []
        run.append(word)
    if run:
        yield HeardUtterance(recording, tuple(run))

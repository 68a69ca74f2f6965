"""Letter-to-sound rules for words that no dictionary has, from eSpeak NG."""

import ctypes
import os
import re
import threading
from functools import cache

import espeakng_loader

from workbench.base.errors import WorkbenchError
from workbench.base.native_path import native_path
from workbench.languages.english.phone_set import PHONOLOGY

# From eSpeak NG's speak_lib.h.
_OUTPUT_SYNCHRONOUS = 2
_INITIALIZE_DONT_EXIT = 0x8000
_CHARS_UTF8 = 1
_PHONEMES_IPA = 2

# The library keeps its state in globals, and the window reads text on a worker thread.
_LOCK = threading.Lock()
# eSpeak writes a linking r after an r-coloured vowel, and o before r, where CMUdict does not.
_LINKING_R = re.compile(r"(ɚ|ɜː|ɹ) ɹ")
_O_BEFORE_R = re.compile(r"oː?(?= ?ɹ)")
_LANGUAGE_SWITCH = re.compile(r"\([a-z-]+\)")


def guess(word: str) -> tuple[str, ...]:
    """Return a word's phones by eSpeak's rules, or nothing if they give none."""
    text = ctypes.c_char_p(word.encode(errors="ignore"))
    mode = _PHONEMES_IPA | ord(" ") << 8
    clauses = []
    with _LOCK:
        library = _library()
        cursor = ctypes.cast(text, ctypes.c_void_p)
        while cursor.value:
            clause = library.espeak_TextToPhonemes(ctypes.byref(cursor), _CHARS_UTF8, mode)
            clauses.append((clause or b"").decode(errors="ignore"))
    ipa = _LANGUAGE_SWITCH.sub("", " ".join(clauses))
    ipa = _O_BEFORE_R.sub("ɔ", _LINKING_R.sub(r"\1", ipa))
    return PHONOLOGY.from_ipa(ipa, skip_unknown=True)


@cache
def _library() -> ctypes.CDLL:
    problem = "eSpeak NG, which pronounces unknown words, cannot start: reinstall espeakng-loader."
    try:
        library = ctypes.CDLL(espeakng_loader.get_library_path())
        data = os.fsencode(native_path(espeakng_loader.get_data_path()))
    except (OSError, RuntimeError) as error:
        raise WorkbenchError(problem) from error
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    started = library.espeak_Initialize(_OUTPUT_SYNCHRONOUS, 0, data, _INITIALIZE_DONT_EXIT) > 0
    if not started or library.espeak_SetVoiceByName(b"en-us") != 0:
        raise WorkbenchError(problem)
    return library

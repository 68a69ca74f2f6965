"""One package a language, and the registry through which all other code reaches them."""

import copyreg
from pkgutil import resolve_name

from workbench.base.errors import WorkbenchError
from workbench.text.language import Language

DEFAULT_LANGUAGE = "en"

# A package is imported when its language is first asked for.
_PACKAGED = {"en": "workbench.languages.english.language:English"}
_registered: dict[str, Language] = {}


def find_language(code: str) -> Language:
    """Return the one instance of the language with this code. Raises WorkbenchError."""
    if code in _registered:
        return _registered[code]
    if code not in _PACKAGED:
        known = ", ".join(sorted({*_PACKAGED, *_registered}))
        raise WorkbenchError(f'The language "{code}" is not known. The languages are: {known}.')
    return register_language(resolve_name(_PACKAGED[code]))


def default_language() -> Language:
    """Return the language of a text, corpus or project that names none."""
    return find_language(DEFAULT_LANGUAGE)


def register_language(kind: type[Language]) -> Language:
    """Let `find_language` find a language, and return its one instance.

    A packaged language pickles as its code. Any other pickles as its class, which a worker process
    then registers.
    """
    reduced = (
        (find_language, (kind.code,)) if kind.code in _PACKAGED else (register_language, (kind,))
    )
    copyreg.pickle(kind, lambda _: reduced)
    return _registered.setdefault(kind.code, kind())

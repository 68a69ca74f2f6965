"""A folder's name in a form that C libraries, such as the aligner, can open."""

import atexit
import ctypes
import os
import shutil
import sys
import tempfile
from pathlib import Path

_LONGEST_BYTES = 140  # eSpeak NG cuts its folder's name at 160
_LONGEST_ON_WINDOWS = 32_767


def native_path(folder: str) -> str:
    """Return the folder's name, or an alias if it is very long or, on Windows, is not ASCII.

    On Windows, `fopen` reads a name in the system's code page, and Python gives it UTF-8.
    """
    is_short = len(os.fsencode(folder)) <= _LONGEST_BYTES
    if sys.platform == "win32":
        if is_short and folder.isascii():
            return folder
        name = ctypes.create_unicode_buffer(_LONGEST_ON_WINDOWS)
        found = ctypes.windll.kernel32.GetShortPathNameW(folder, name, len(name))
        return name.value if found else folder
    if is_short:
        return folder
    link = Path(tempfile.mkdtemp(), "data")
    atexit.register(shutil.rmtree, link.parent, ignore_errors=True)
    link.symlink_to(folder)
    return str(link)

"""A folder's name as the C libraries that hold English's data can open it."""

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
    """Another name for it, if it is very long, or on Windows if it has letters outside ASCII.

    There, `fopen` reads a name in the system's code page, and Python gives it UTF-8.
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

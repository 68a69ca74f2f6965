"""Find out whether Qt can show a window on Linux. Where it cannot, it aborts the process."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from workbench.base.errors import WorkbenchError

# What Qt's wheel links against and does not carry, with the Debian package of each.
_QT_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X_LIBRARIES = {
    "libxcb.so.1": "libxcb1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
_WAYLAND_LIBRARIES = {
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
}
_WITHOUT_WINDOW = 'Run it from a desktop or over "ssh -X". "workbench say" needs no display.'


@contextmanager
def checked_display() -> Iterator[None]:
    """Raise WorkbenchError unless Qt can start. Create the application inside this block."""
    if not sys.platform.startswith("linux"):
        yield
        return
    asked = os.environ.get("QT_QPA_PLATFORM") or "wayland;xcb"
    platforms = {platform.partition(":")[0] for platform in asked.split(";")}
    if platforms - {"wayland", "xcb"}:
        _require(_QT_LIBRARIES)
        yield
    elif "wayland" in platforms and _has_wayland():
        _require(_QT_LIBRARIES | _WAYLAND_LIBRARIES)
        yield
    elif "xcb" in platforms and os.environ.get("DISPLAY"):
        _require(_QT_LIBRARIES | _X_LIBRARIES)
        with _x_connection():
            yield
    else:
        raise WorkbenchError(f"There is no display to show the window on. {_WITHOUT_WINDOW}")


def _has_wayland() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY", "")
    return bool(name) and Path(os.environ.get("XDG_RUNTIME_DIR", ""), name).exists()


def _require(libraries: dict[str, str]) -> None:
    missing = {}
    for library, package in libraries.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing[library] = package
    if missing:
        raise WorkbenchError(
            f"The window needs system libraries that are missing: {', '.join(missing)}. "
            f"On Debian or Ubuntu, run: sudo apt install {' '.join(missing.values())}"
        )


@contextmanager
def _x_connection() -> Iterator[None]:
    """Hold a connection until Qt has one, as an X server may reset when its last client leaves."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    try:
        if xcb.xcb_connection_has_error(connection):
            display = os.environ["DISPLAY"]
            raise WorkbenchError(f"The display {display} cannot be opened. {_WITHOUT_WINDOW}")
        yield
    finally:
        xcb.xcb_disconnect(connection)

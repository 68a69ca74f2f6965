"""Download a tar archive, and take plain files out of it without trusting their names."""

import hashlib
import re
import tarfile
import zlib
from collections.abc import Iterator
from http.client import HTTPException
from lzma import LZMAError
from pathlib import Path, PurePosixPath, PureWindowsPath
from urllib.error import HTTPError
from urllib.request import urlopen

from workbench.base.errors import WorkbenchError, cause
from workbench.base.progress import Progress
from workbench.files.atomic_write import write_with_folders, writing

TIMEOUT_S = 20.0  # of silence from the server; a cancelled download may linger this long
LARGEST_BYTES = 1_000_000_000  # packed or unpacked; some ten times an ARCTIC speaker's archive
_CHUNK_BYTES = 1 << 18
_MB = 1_000_000
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def download(url: str, path: Path, sha256: str, progress: Progress) -> None:
    """Download a file and verify its checksum. A failure may leave part of it at `path`."""
    digest = hashlib.sha256()
    with writing(path), path.open("wb") as file:
        for chunk, received, size in _chunks(url):
            file.write(chunk)
            digest.update(chunk)
            # With no size given, the end is always a megabyte away.
            progress("Downloading (MB)", received // _MB, max(size, received) // _MB + (not size))
    if digest.hexdigest() != sha256.lower():
        raise WorkbenchError(
            f"{url} is damaged, or is not the expected file: "
            f"its SHA-256 is {digest.hexdigest()}, not {sha256}."
        )


def _chunks(url: str) -> Iterator[tuple[bytes, int, int]]:
    """Yield each piece, with the bytes so far and the bytes promised (0 if none were)."""
    failure = f"Cannot download {url}"
    if not url.lower().startswith(("http://", "https://")):
        raise WorkbenchError(f"{failure}: an address starts with http:// or https://.")
    try:
        with urlopen(url, timeout=TIMEOUT_S) as response:
            size, received = response.length or 0, 0
            while chunk := response.read1(_CHUNK_BYTES):
                received += len(chunk)
                if max(size, received) > LARGEST_BYTES:
                    raise WorkbenchError(f"{failure}: it is far larger than expected.")
                yield chunk, received, size
    except HTTPError as error:
        error.close()
        raise WorkbenchError(f"{failure}: the server says {error.code} {error.reason}.") from error
    except OSError as error:
        inner = getattr(error, "reason", error)
        reason = cause(inner) if isinstance(inner, OSError) else inner
        raise WorkbenchError(f"{failure}: {reason}.") from error
    except (HTTPException, ValueError) as error:
        raise WorkbenchError(f"{failure}: {error}.") from error
    if received < size:
        raise WorkbenchError(f"{failure}: it was cut short at {received:,} of {size:,} bytes.")


def unpack(path: Path, top: str, kept: re.Pattern[str], folder: Path, progress: Progress) -> None:
    """Write to `folder` the files under `top` whose paths from there match `kept`.

    No link, device or permission is ever made. If this raises, `folder` may hold some files.
    """
    size = path.stat().st_size
    for name, data, position in _files(path, top, kept):
        write_with_folders({folder / name: data})
        progress("Unpacking (%)", 100 * position // size, 100)


def _files(path: Path, top: str, kept: re.Pattern[str]) -> Iterator[tuple[str, bytes, int]]:
    refusal, total = f"{path.name} was not unpacked", 0
    try:
        with path.open("rb") as file, tarfile.open(fileobj=file, mode="r:*") as archive:
            for member in archive:
                # Windows's reading of a name is the wider: it has drives, and both slashes.
                widest = PureWindowsPath(member.name)
                if widest.anchor or ".." in widest.parts:
                    raise WorkbenchError(f"{refusal}: {member.name!r} leads outside its folder.")
                if (total := total + member.size) > LARGEST_BYTES:
                    raise WorkbenchError(f"{refusal}: it is far larger than expected.")
                parts = PurePosixPath(member.name).parts
                if parts[:1] != (top,) or not kept.fullmatch(name := "/".join(parts[1:])):
                    continue
                is_plain = member.isfile() and not any(map(_WINDOWS_DEVICE.fullmatch, parts))
                if not is_plain or not (content := archive.extractfile(member)):
                    raise WorkbenchError(f"{refusal}: {member.name!r} is not a plain file.")
                yield name, content.read(), file.tell()
    except (tarfile.TarError, OSError, EOFError, zlib.error, LZMAError) as error:
        raise WorkbenchError(f"{refusal}: it is damaged, or is not a tar archive.") from error

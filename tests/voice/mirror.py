"""A stand-in for the CMU ARCTIC site, on this machine."""

import hashlib
import io
import tarfile
import threading
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

from workbench.audio.sound import encode, read_sound
from workbench.voice.download import arctic

TOP = "cmu_us_slt_arctic"


def packed(members):
    """From pairs of a name and its bytes, or a name and (a tar type, a link's target)."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2", compresslevel=1) as archive:
        for name, content in members:
            member = tarfile.TarInfo(name)
            if isinstance(content, bytes):
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
            else:
                member.type, member.linkname = content
                archive.addfile(member)
    return buffer.getvalue()


def speaker_files(takes):
    """In the layout of the real archives."""
    named = {f"arctic_a{number:04}": take for number, take in enumerate(takes, 1)}
    index = "".join(f'( {name} "{text}" )\n' for name, (_, text, _) in named.items())
    return [
        (f"{TOP}/COPYING", b"The licence.\n"),
        (f"{TOP}/etc/txt.done.data", index.encode()),
        *(
            (f"{TOP}/wav/{name}.wav", encode(read_sound(audio), audio.with_suffix(".wav")))
            for name, (audio, _, _) in named.items()
        ),
    ]


class Mirror(HTTPServer):
    def __init__(self, monkeypatch):
        super().__init__(("127.0.0.1", 0), _Handler)
        self._monkeypatch = monkeypatch
        self.url = f"http://127.0.0.1:{self.server_port}/packed"
        self.data, self.sent_bytes, self.requests = b"", None, []

    def offer(self, data):
        """As slt's archive, with the checksum to match."""
        self.data = data
        speaker = replace(arctic.SPEAKERS["slt"], sha256=hashlib.sha256(data).hexdigest())
        self._monkeypatch.setitem(arctic.SPEAKERS, "slt", speaker)
        return speaker


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path != f"/packed/{TOP}.tar.bz2":
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(self.server.data)))
        self.end_headers()
        self.wfile.write(self.server.data[: self.server.sent_bytes])

    def log_message(self, *_):
        pass


@contextmanager
def serving(monkeypatch):
    with Mirror(monkeypatch) as mirror:
        monkeypatch.setenv(arctic.ADDRESS_VARIABLE, mirror.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(arctic, "ADDRESS", "no address")  # so that nothing can fall back
        thread = threading.Thread(target=mirror.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield mirror
        finally:
            mirror.shutdown()
            thread.join()

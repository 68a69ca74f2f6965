"""Which format of sound a file's extension names, and whether it can be read and written."""

from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError


@dataclass(frozen=True)
class SoundFormat:
    """A way to write sound, in libsndfile's terms."""

    container: str
    subtype: str = "PCM_16"
    endian: str = "FILE"
    rates_hz: tuple[int, ...] = ()  # in rising order, if the format cannot hold every rate

    def rate_for(self, rate: int) -> int:
        """Return the lowest rate of this format that loses nothing, or else its highest."""
        allowed = self.rates_hz or (rate,)
        return next((candidate for candidate in allowed if candidate >= rate), allowed[-1])


_USUAL_RATES_HZ = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
_HTK_RATES_HZ = (8000, 10000, 16000, 20000, 25000, 40000, 50000)  # whole periods of 100 ns
_WAV = SoundFormat("WAV")
# Of one take in two formats, a corpus uses the earlier here.
_FORMATS = {
    ".wav": _WAV,
    ".flac": SoundFormat("FLAC"),
    **dict.fromkeys((".aiff", ".aif"), SoundFormat("AIFF")),
    ".ogg": SoundFormat("OGG", "VORBIS"),
    ".mp3": SoundFormat("MP3", "MPEG_LAYER_III", rates_hz=_USUAL_RATES_HZ),
    **dict.fromkeys((".wave", ".bwf"), _WAV),
    ".aifc": SoundFormat("AIFF", endian="LITTLE"),  # libsndfile writes AIFF-C only when it must
    ".caf": SoundFormat("CAF"),
    ".w64": SoundFormat("W64"),
    ".rf64": SoundFormat("RF64"),
    **dict.fromkeys((".sph", ".nist"), SoundFormat("NIST")),
    **dict.fromkeys((".au", ".snd"), SoundFormat("AU")),
    ".opus": SoundFormat("OGG", "OPUS", rates_hz=(8000, 12000, 16000, 24000, 48000)),
    ".oga": SoundFormat("OGG", "VORBIS"),
    **dict.fromkeys((".ircam", ".sf"), SoundFormat("IRCAM")),
    **{f".{name}": SoundFormat(name.upper()) for name in ("voc", "paf", "pvf", "avr", "sds")},
    **dict.fromkeys((".svx", ".8svx", ".iff"), SoundFormat("SVX", rates_hz=_USUAL_RATES_HZ)),
    ".wve": SoundFormat("WVE", "ALAW", rates_hz=(8000,)),
    ".xi": SoundFormat("XI", "DPCM_16", rates_hz=(44100,)),
    ".htk": SoundFormat("HTK", rates_hz=_HTK_RATES_HZ),
    ".mat": SoundFormat("MAT5"),
    ".mpc": SoundFormat("MPC2K", rates_hz=_USUAL_RATES_HZ),
    **dict.fromkeys((".raw", ".pcm"), SoundFormat("RAW", endian="LITTLE")),
}
_HEADERLESS = (".raw", ".pcm")
_READ_ONLY = (".mp2", ".mp1", ".mpa")

AUDIO_SUFFIXES = (*(suffix for suffix in _FORMATS if suffix not in _HEADERLESS), *_READ_ONLY)
# Files so named more often hold features or other data than sound.
AMBIGUOUS_SUFFIXES = (".htk", ".mat", ".sf", ".iff")
# Sound and video that libsndfile cannot read.
UNREADABLE_SUFFIXES = (
    *_HEADERLESS,
    *(".m4a", ".m4b", ".aac", ".alac", ".wma", ".amr", ".awb", ".3ga", ".ac3", ".dts", ".ape"),
    *(".wv", ".tta", ".spx", ".mka", ".weba", ".ra", ".dss", ".ds2", ".msv", ".dvf", ".gsm"),
    *(".vox", ".ul", ".ulaw", ".alaw", ".sd2", ".nsp", ".shn", ".wv1", ".wv2"),
    *(".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".wmv", ".asf", ".mpg", ".mpeg", ".flv"),
    *(".3gp", ".ogv", ".mts", ".m2ts", ".mxf", ".vob"),
)
# What the window's dialogs offer. Any other extension may be typed.
USUAL_FORMATS = {
    ".wav": "WAV sound",
    ".flac": "FLAC sound",
    ".aiff": "AIFF sound",
    ".mp3": "MP3 sound",
    ".ogg": "Ogg Vorbis sound",
    ".opus": "Opus sound",
}


def names_sound(path: Path) -> bool:
    """Return whether the extension is one of sound or video, be it readable or not."""
    return path.suffix.lower() in AUDIO_SUFFIXES + UNREADABLE_SUFFIXES


def format_to_write(path: Path) -> SoundFormat:
    """Return the format that the extension names, or WAV if it names no sound."""
    if path.suffix.lower() not in _FORMATS and names_sound(path):
        raise WorkbenchError(
            f"Cannot write {path}: sound cannot be saved as {path.suffix}. "
            f"Use one of {', '.join(USUAL_FORMATS)}."
        )
    return _FORMATS.get(path.suffix.lower(), _WAV)


def why_unreadable(path: Path) -> str:
    """Return the message for a file that has one of `UNREADABLE_SUFFIXES`."""
    return f"The sound in {path.suffix} files cannot be read. Convert it to WAV or FLAC."

"""Which of a TextGrid's labels are automatic, and how sure: a record in a file beside it.

The TextGrid stays plain. A label is automatic only while its tier, times and text are as they were
recorded, so an edit made in any program makes it the person's.
"""

from bisect import bisect_left
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes, read_text, sha256_of
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid, Tier
from workbench.formats.versioned import FormatHeader, refuse_newer

FORMAT = "prosody-workbench automatic labels"
VERSION = 1
_SAME_TIME_S = 0.0006  # a trip through ELAN rounds times to milliseconds

Label = Interval | Point


class Doubt(StrEnum):
    """Why a label may be wrong."""

    NONE = ""
    ALIGNMENT = "bad alignment"
    DURATION = "odd duration"
    OCTAVE = "octave jump"
    TONE = "unsure tone"
    ACCENT = "unsure accent"
    BREAK = "unsure break"
    SYLLABLE = "unsure syllable"


class AutomaticLabel(msgspec.Struct, frozen=True, array_like=True):
    """A label as the program wrote it. A point starts and ends at one time."""

    start_s: float
    end_s: float
    text: str
    confidence: float  # 0 to 1
    doubt: Doubt = Doubt.NONE
    confirmed: bool = False


@dataclass(frozen=True)
class Record:
    """One TextGrid's automatic labels. Those that a person changed or removed stay listed."""

    tiers: dict[str, tuple[AutomaticLabel, ...]] = field(default_factory=dict)  # in order of time
    problem: str = ""  # why the words could not be aligned
    copy_digest: str = ""  # of a TextGrid outside the corpus, if it held no edits when written
    audio: str = ""  # the recording's path from the TextGrid's folder, escaped as in a URL
    audio_digest: str = ""

    def automatic(self, tier_name: str, label: Label) -> AutomaticLabel | None:
        """Return the label's record, or None if a person made, changed or confirmed the label."""
        proposed = self._find(tier_name, label)
        return None if proposed is None or proposed.confirmed else proposed

    def confirming(self, tier_name: str, labels: Iterable[Label], right: bool = True) -> "Record":
        """Return the record with those labels confirmed, or if not `right`, automatic again."""
        if tier_name not in self.tiers:
            return self
        chosen = {self._find(tier_name, label) for label in labels}
        recorded = tuple(
            msgspec.structs.replace(proposed, confirmed=right) if proposed in chosen else proposed
            for proposed in self.tiers[tier_name]
        )
        return replace(self, tiers={**self.tiers, tier_name: recorded}, copy_digest="")

    def persons(self, tier: Tier) -> list[Label]:
        """Return the tier's labels that a person made, changed or confirmed."""
        return [label for label in labels_of(tier) if not self.automatic(tier.name, label)]

    def overruled(self, tier: Tier) -> list[AutomaticLabel]:
        """Return the tier's automatic labels that a person has moved, changed or removed."""
        present = {self._find(tier.name, label) for label in labels_of(tier)}
        return [proposed for proposed in self.tiers.get(tier.name, ()) if proposed not in present]

    def is_untouched(self, tier: Tier) -> bool:
        """Whether nothing in the tier is a person's work. A new, empty tier is untouched."""
        if isinstance(tier, IntervalTier):
            blank = [not interval.text.strip() for interval in tier.intervals]
            if any(map(min, blank, blank[1:])):  # a boundary that awaits its label
                return False
        return not self.persons(tier) and not self.overruled(tier)

    def _find(self, tier_name: str, label: Label) -> AutomaticLabel | None:
        recorded, (start_s, end_s) = self.tiers.get(tier_name, ()), span_of(label)
        index = bisect_left(recorded, start_s - _SAME_TIME_S, key=lambda proposed: proposed.start_s)
        while index < len(recorded) and recorded[index].start_s <= start_s + _SAME_TIME_S:
            proposed, index = recorded[index], index + 1
            if proposed.text == label.text and abs(proposed.end_s - end_s) <= _SAME_TIME_S:
                return proposed
        return None


def labels_of(tier: Tier) -> list[Label]:
    """Return a tier's points, or those of its intervals that have text."""
    if isinstance(tier, PointTier):
        return list(tier.points)
    return [interval for interval in tier.intervals if interval.text.strip()]


def span_of(label: Label) -> tuple[float, float]:
    return (label.time_s,) * 2 if isinstance(label, Point) else (label.start_s, label.end_s)


class _Earlier(msgspec.Struct):
    """The record that still holds if the TextGrid has this digest."""

    digest: str
    record: Record


class _Unfinished(msgspec.Struct):
    earlier: _Earlier | None = None  # see `write_with_record`


def record_path(textgrid: Path) -> Path:
    return textgrid.with_suffix(".auto.json")


def read_record(textgrid: Path) -> Record:
    """Read the record beside a TextGrid, or return an empty one if there is none."""
    path = record_path(textgrid)
    if not path.exists():
        return Record()
    text = read_text(path)
    try:
        header = msgspec.json.decode(text, type=FormatHeader)
        if header.format != FORMAT:
            raise msgspec.DecodeError("it describes something else")
        refuse_newer(str(path), header.version, VERSION)
        earlier = msgspec.json.decode(text, type=_Unfinished).earlier
        if earlier and earlier.digest == sha256_of(_content(textgrid)):
            return earlier.record
        return msgspec.json.decode(text, type=Record)
    except msgspec.DecodeError as error:
        raise WorkbenchError(
            f"{path} is damaged ({error}). Remove it, and all the labels of {textgrid.name} "
            "will count as a person's."
        ) from error


def encode_record(record: Record, **more: object) -> bytes:
    fields = {"format": FORMAT, "version": VERSION, **msgspec.to_builtins(record), **more}
    return msgspec.json.encode(fields) + b"\n"


def write_with_record(textgrid: Path, data: bytes, record: Record) -> bool:
    """Write both a TextGrid and its record, or neither. Return whether the TextGrid changed.

    Two files cannot be replaced in one step, and with the wrong record automatic labels pass for a
    person's. So the record first holds both states, and the TextGrid's content decides.
    """
    path, old = record_path(textgrid), read_record(textgrid)
    old_data, settled = _content(textgrid), encode_record(record)
    if data != old_data and record != old:
        both = encode_record(record, earlier=_Earlier(sha256_of(old_data), old))
        write_files({path: both, textgrid: data})
        with suppress(WorkbenchError):  # both are saved by now, and this only tidies
            write_files({path: settled})
    else:
        files = {path: settled, textgrid: data}
        write_files({file: new for file, new in files.items() if new != _content(file)})
    return data != old_data


def _content(path: Path) -> bytes:
    return read_bytes(path) if path.is_file() else b""


@dataclass(frozen=True)
class RecordingTiers:
    """A recording's tiers, and which of their labels are automatic."""

    grid: TextGrid
    record: Record

"""A reading, analysed in another process. That process imports this file, so it has no Qt."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from workbench.audio.sound import Sound, encode, read_sound
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.alignment.aligned_reading import AlignedReading, analyse_reading
from workbench.corpus.jobs import Workers
from workbench.corpus.layout.recordings import Recording, Skipped
from workbench.files.atomic_write import write_files
from workbench.text.utterance import Utterance

# A half-hour interview, opened by mistake, would take minutes to be refused.
_LONGEST_S, _LONGEST_S_PER_WORD = 30.0, 3.0


def analyse_in_subprocess(sound: Sound, utterance: Utterance, progress: Progress) -> AlignedReading:
    """Align a reading and track its pitch, in a process that is ended if `progress` raises."""
    if sound.duration_s > _LONGEST_S + _LONGEST_S_PER_WORD * len(utterance.words):
        raise WorkbenchError(
            f"The reading lasts {sound.duration_s:.0f} s, which is too long for this sentence."
        )
    # By a file: a thread that is sending samples to a process when that is ended never returns.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        take = Recording("reading", Path(folder, "reading.wav"))
        write_files({take.audio: encode(sound, take.audio)})
        with Workers([take], progress) as workers:
            (result,) = workers.each("Aligning", partial(_analyse, utterance), [take])
    if isinstance(result, Skipped):
        raise WorkbenchError(result.reason)
    return result


def _analyse(utterance: Utterance, take: Recording) -> AlignedReading:
    return analyse_reading(read_sound(take.audio), utterance.words, utterance.language)

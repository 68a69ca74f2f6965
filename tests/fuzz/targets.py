"""Each parser that we wrote, with inputs to start from and what must hold of any input.

A target may raise WorkbenchError while it reads. What it has read must then write and read back.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.in_english import ENGLISH, read, read_transcript
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import read_record, record_path
from workbench.corpus.layout.transcript_index import read_index
from workbench.corpus.query.parsing.parser import parse
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.files.text_files import read_text
from workbench.formats.annotations import annotation_bytes, encode_annotation, parse_annotation
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid
from workbench.formats.helsinki import read_helsinki
from workbench.formats.realised import read_realised
from workbench.project.project_file import load_project, save_project
from workbench.project.user_data.dictionary import load_dictionary
from workbench.text.running_text import split_sentences
from workbench.text.ssml.writer import write_ssml
from workbench.text.tagger import read_treebank

TESTS = Path(__file__).parents[1]


class Target(NamedTuple):
    check: Callable[[bytes, Path], None]  # given an input and a scratch folder
    seeds: list[bytes]


def speech(data, folder):
    text = data.decode(errors="ignore")
    read_transcript(text)
    with suppress(WorkbenchError):
        split_sentences(text, ENGLISH)
    try:
        utterances = read(text).utterances
    except WorkbenchError:
        return
    for utterance in utterances:
        again = [word for part in read(utterance.text).utterances for word in part.words]
        assert [(w.text, w.marks) for w in again] == [(w.text, w.marks) for w in utterance.words]
    read(write_ssml(utterances, ENGLISH, {}))


def query(data, folder):
    with suppress(WorkbenchError):
        parse(data.decode(errors="ignore"))


def annotation(suffix, data, folder):
    try:
        grid = parse_annotation(data, Path("in" + suffix)).grid
    except WorkbenchError:
        return
    for path in map(Path, ("a.TextGrid", "a.eaf", "a.lab", "a.xwaves", "a.PitchTier")):
        try:
            written = annotation_bytes(grid, path)
        except WorkbenchError:
            continue
        if path.suffix in (".TextGrid", ".eaf", ".PitchTier"):
            parse_annotation(written, path)


def project(data, folder):
    (folder / "in").write_bytes(data)
    try:
        opened, _ = load_project(folder / "in")
    except WorkbenchError:
        return
    with suppress(WorkbenchError):
        save_project(opened, folder / "out")
    assert len(load_project(folder / "out")[0].sentences) == len(opened.sentences)


def file(name, reader):
    def check(data, folder):
        (folder / name).write_bytes(data)
        with suppress(WorkbenchError):
            reader(folder / name)

    return check


def texts(*seeds):
    return [seed.encode() for seed in seeds]


def stored(name):
    return [(TESTS / name).read_bytes()]


def annotations(suffix, *forms):
    words = IntervalTier("words", (Interval(0, 0.5, 'a "é"'), Interval(0.5, 1, "b")))
    grid = TextGrid(0, 1, (words, PointTier("f0", (Point(0.25, "120"), Point(0.75, "99.5")))))
    seeds = [
        encode_annotation(grid, Path("a" + suffix), form=form).data for form in forms or [None]
    ]
    return Target(partial(annotation, suffix), seeds)


TARGETS = {
    "notation": Target(
        speech,
        texts(
            "Can he show *how*[|] to PAY[+][H-H%]? I read[/R EH1 D/] _it_[300ms], \\*so[~] on.",
            '"Why?" said Dr. Lee[/ˈli/].\n\nTea[-], or coffee[||]?',
        ),
    ),
    "normaliser": Target(
        speech,
        texts(
            "$12.75 or £2.5m on 3/7/2019, July 4 at 12:01am; 2 1/2 kg, 72°F, -4, 22nd, 10-20%.",
            "Henry VIII's CDs, the '60s, No. 5, 555-0123, jo@example.org, 5:1, 1e9 km/h, v1.2.3",
        ),
    ),
    "ssml": Target(
        speech,
        texts(
            '<speak><p><s>We <emphasis level="none">pay</emphasis><break time="1s"/></s></p>'
            '<prosody rate="80%" pitch="+20Hz" volume="-6dB"><w>now</w> &amp;</prosody></speak>',
            '<?xml version="1.0"?><speak><say-as interpret-as="date" format="dmy">2/3/01</say-as>'
            '<say-as interpret-as="cardinal">1,002.5</say-as><sub alias="a b">c</sub>'
            '<emphasis><phoneme alphabet="ipa" ph="ɹɛd">read</phoneme>.</emphasis></speak>',
        ),
    ),
    "query": Target(
        query,
        texts(
            "words[f0_max > 250Hz, speaker = anna] not in phrases",
            'last syllables in words[/^a{1,2}.*/i or "b c"]',
        ),
    ),
    "textgrid": annotations(".TextGrid", "long", "short", "chronological", "binary"),
    "pitchtier": annotations(".PitchTier", "long", "headerless", "binary"),
    "elan": annotations(".eaf"),
    "htk": annotations(".lab"),
    "mlf": annotations(".mlf"),
    "xwaves": annotations(".xwaves"),
    "encodings": Target(
        file("a", read_text),
        [
            f'<?xml encoding="{encoding}"?>é’\r\n'.encode(encoding)
            for encoding in ("utf-8", "utf-16", "cp1250")
        ],
    ),
    "metadata": Target(
        file("metadata.csv", lambda path: read_index(path, {"a", "b"})),
        texts("a|5|Five\nb|No", 'file,text,n\nx/a.wav,"Yes,\n""no""",1\nb,No,2'),
    ),
    "festvox": Target(
        file("txt.done.data", lambda path: read_index(path, {"a"})), texts('( a "\\"Go\\"." )\n')
    ),
    "helsinki": Target(file("a", read_helsinki), texts("<file>\t1_2\nGo\t2\t1\t1.5\tNA\n")),
    "treebank": Target(file("a", read_treebank), texts("Go\tVERB\tVB\n\n.\tPUNCT\t.\n")),
    "realised": Target(
        file("a", lambda path: read_realised(path, {"OW"})),
        texts("utterance;word;start;end;canonical;realised\nsw1A-1;oh;0,5;1;OW1;OW\n"),
    ),
    "project": Target(project, stored("project/version_1/project.prosody")),
    "dictionary": Target(file("a", load_dictionary), stored("project/version_1/dictionary.json")),
    "labels": Target(
        file(record_path(Path("a")), lambda path: read_record(path.with_name("a.TextGrid"))),
        stored("corpus/version_1.auto.json"),
    ),
    "listening": Target(
        file("test.json", load_test), stored("evaluation/listening/version_1/test/test.json")
    ),
}

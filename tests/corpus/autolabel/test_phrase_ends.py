import shutil

import pytest

from workbench.corpus.annotation.provenance import labels_of
from workbench.corpus.autolabel import phrase_ends
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.praat.textgrid import read_textgrid
from workbench.text.tones import TOBI
from workbench.voice.build.builder import build_voice
from workbench.voice.contexts import Column
from workbench.voice.loading import load_voice


def written_tones(path):
    """Return the tone of each word that has one, by the word's index."""
    tiers = {tier.name: labels_of(tier) for tier in read_textgrid(path).tiers}
    ends_s = [word.end_s for word in tiers["words"]]
    return {ends_s.index(tone.time_s): tone.text for tone in tiers["tones"] if tone.text != "-"}


def build(corpus, **options):
    """Build a voice, and return the tones that its units have, by recording and word."""
    build_voice(corpus, corpus.parent / "voice", **options)
    voice = load_voice(corpus.parent / "voice")
    units, names = voice.units, [source.name for source in voice.description.sources]
    tones = {name: {} for name in names}
    ids = units.contexts[:, Column.TONE]
    for recording, word, tone in zip(units.recordings, units.words, ids, strict=True):
        if tone:
            tones[names[recording]][word] = TOBI.edge_tones[tone - 1].label
    return tones


@pytest.mark.slow
def test_the_tones_of_untouched_textgrids_are_those_of_the_voice(
    tmp_path, make_corpus, monkeypatch
):
    monkeypatch.setattr(phrase_ends, "_BATCH", 8)
    corpus = make_corpus(tmp_path / "corpus", 30)
    annotate(open_corpus(corpus))
    written = {path.stem: written_tones(path) for path in corpus.glob("*.TextGrid")}
    assert build(corpus) == written
    labels = {label for tones in written.values() for label in tones.values()}
    assert labels == {tone.label for tone in TOBI.edge_tones}


def test_recordings_that_a_voice_leaves_out_bear_on_its_tones_as_in_annotation(
    tmp_path, make_corpus, sample_takes, monkeypatch
):
    corpus = make_corpus(tmp_path / "corpus", 6)
    shutil.copy(sample_takes[6][0], corpus / "untranscribed.flac")
    ranges, hear_tone = [], phrase_ends.hear_tone
    monkeypatch.setattr(phrase_ends, "hear_tone", lambda *a: ranges.append(a[:2]) or hear_tone(*a))
    annotate(open_corpus(corpus), tmp_path / "out")
    annotated, ranges[:] = list(ranges), []
    built = build(corpus, without=[sample_takes[0][0].stem])
    assert ranges == annotated
    assert built == {name: written_tones(tmp_path / "out" / f"{name}.TextGrid") for name in built}
    assert len(built) == 5

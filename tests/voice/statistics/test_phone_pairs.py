import json
from collections import Counter
from itertools import pairwise

import numpy as np

from tests.in_english import read
from tests.voice.english import PHONE_IDS, SILENCE_ID
from workbench.voice.build.builder import compacted
from workbench.voice.contexts import Column
from workbench.voice.script.design import design_script
from workbench.voice.statistics.phone_pairs import count_diphones, example
from workbench.voice.store import bytes_on_disk


def test_the_matrix_counts_neighbours_within_each_recording(voice):
    phones = zip(voice.units.recordings, voice.units.contexts[:, Column.PHONE], strict=True)
    slow = Counter((a, b) for (one, a), (other, b) in pairwise(phones) if one == other)
    whole = count_diphones(voice)[0]
    assert {tuple(cell): whole.counts[tuple(cell)] for cell in np.argwhere(whole.counts)} == slow
    assert whole.words == sum(len(source.words) for source in voice.description.sources)


def test_each_phrase_has_one_word_under_a_tone(voice):
    table, toned = voice.units.contexts, count_diphones(voice)[3:]
    before_pause = table[:-1][(table[1:, Column.PHONE] == SILENCE_ID)]
    phrase_ends = np.bincount(before_pause[:, Column.TONE], minlength=4)[1:]
    assert [part.name for part in toned] == ["L-L%", "L-H%", "H-H%"]
    assert [part.counts[:, SILENCE_ID].sum() for part in toned] == phrase_ends.tolist()


def test_a_compact_voice_has_the_same_pairs_and_claims_no_words(voice):
    (small,) = count_diphones(compacted(voice))
    assert np.array_equal(small.counts > 0, count_diphones(voice)[0].counts > 0)
    assert small.words is None


def test_the_size_leaves_out_the_arrays_of_other_builds(voice_folder, tmp_path):
    manifest = (voice_folder / "voice.json").read_bytes()
    (tmp_path / "voice.json").write_bytes(manifest)
    for name in (json.loads(manifest)["folder"], "arrays-000000000000"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "audio.npy").write_bytes(bytes(500))
    assert bytes_on_disk(tmp_path) == len(manifest) + 500


def test_an_example_is_the_diphone_and_then_its_word(voice):
    pair, small = (PHONE_IDS["DH"], PHONE_IDS["AH"]), compacted(voice)
    whole, alone = (example(kind, count_diphones(kind)[0], *pair, 0) for kind in (voice, small))
    assert whole.words.lower() == "the"
    assert 0.02 < alone.sound.duration_s < 0.2 < whole.sound.duration_s < 1
    assert np.abs(alone.sound.samples).max() > 0.01


def test_a_script_for_a_compact_voice_wants_only_the_pairs_that_it_lacks(voice):
    small = compacted(voice)
    recorded = " ".join(voice.description.sources[1].words)
    assert design_script(read(recorded).utterances, voice=small).wanted == 0
    assert design_script(read("Zhzh[/ZH OY1 NG ZH/].").utterances, voice=small).wanted > 0

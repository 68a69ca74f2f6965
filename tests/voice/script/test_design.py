import numpy as np
import pytest

from tests.in_english import read, read_transcript
from tests.voice.english import CODES
from workbench.base.errors import WorkbenchError
from workbench.voice.script.design import design_script
from workbench.voice.statistics.coverage import PLAIN, Detail, DiphoneKeys

LONG = (
    "The miller's boy, who had never been farther than the bridge, packed a loaf and a wedge of "
    "cheese before the sun was up; he walked until his boots gave out, and then he walked in his "
    "socks, which were soon as full of holes as a fishing net, and when at last he reached the "
    "harbour he found that the ship had sailed on *Thursday*, and that nobody could say when it "
    "would be back."
)
TEXT = f"""THE VOYAGE

* * * Chapter the first

'Is it FAR?' asked Joan. 'Not very,' said he. The boy walked. The boy walked on. Oh dear!
It cost $5 on the 3rd of May. {LONG} Is it far? He walked.
"""


def diphones(lines, detail):
    return set(DiphoneKeys(CODES).count_in_text(lines, detail).indices)


def designed(text, **options):
    return design_script(read(text).utterances, **options)


@pytest.mark.parametrize("detail", [PLAIN, Detail(emphasis=True, tone=True)])
def test_the_lines_as_written_cover_the_text_and_none_is_needless(detail):
    script = designed(TEXT, detail=detail)
    wanted = diphones((utterance.words for utterance in read(TEXT).utterances), detail)
    as_input = [u.words for line in script.lines for u in read(line).utterances]
    transcripts = [read_transcript(line) for line in script.lines]
    assert diphones(as_input, detail) == diphones(transcripts, detail) == wanted
    assert script.covered == script.wanted == len(wanted)
    assert script.milestones[-1].designed.words == sum(map(len, transcripts))
    for index in range(len(transcripts)):
        assert diphones(transcripts[:index] + transcripts[index + 1 :], detail) < wanted


def test_headings_are_tidied_into_sentences():
    assert {"THE VOYAGE.", "Chapter the first."} <= set(designed(TEXT).lines)


@pytest.mark.parametrize("detail", [PLAIN, Detail(tone=True)])
def test_a_long_sentence_is_divided_into_takes_where_it_pauses(detail):
    script = designed(LONG, detail=detail)
    assert max(len(read_transcript(line)) for line in script.lines) <= 40
    assert script.covered == script.wanted


def test_a_sentence_whose_clauses_do_not_read_alone_is_taken_whole():
    text = LONG.replace("*", "").replace("was up; he", "was *up; he*")
    script = designed(text)
    assert script.lines == (text,)
    assert script.covered == script.wanted


def test_words_are_preferred_to_digits_that_sound_the_same():
    assert designed("We saw 12 ships. We saw twelve ships.").lines == ("We saw twelve ships.",)


def test_diphones_that_no_line_reads_back_to_are_named(monkeypatch):
    monkeypatch.setattr(
        "workbench.voice.script.design.line_for",
        lambda take, _: None if "Joy" in take.text else take.text,
    )
    script = designed("Go. Joy.")
    assert script.lines == ("Go.",)
    assert (script.covered, script.wanted) == (3, 6)
    assert "'JH 'OY" in script.unreachable


def test_a_limit_is_kept_and_more_room_covers_more():
    scripts = [designed(TEXT, max_words=limit) for limit in (10, 40, 80)]
    for script, limit in zip(scripts, (10, 40, 80), strict=True):
        assert sum(len(read_transcript(line)) for line in script.lines) <= limit
        assert script.covered == len(diphones(map(read_transcript, script.lines), PLAIN))
    assert scripts[0].covered < scripts[1].covered < scripts[2].covered < scripts[2].wanted
    assert designed(TEXT, max_words=1000) == designed(TEXT)


def test_a_limit_that_no_line_fits_is_an_error():
    with pytest.raises(WorkbenchError, match="limit of 2 words"):
        designed("The boy walked.", max_words=2)


def test_a_random_choice_that_must_take_everything_is_as_long_as_the_text():
    last = designed("Go. Joy. She is.").milestones[-1]
    assert last.designed == last.random == last.random_useful
    assert (last.random.lines, last.random.words) == (3, 4)


def test_a_random_choice_reads_repeats_unless_it_skips_what_adds_nothing():
    last = designed("Go. " * 30 + "Joy.").milestones[-1]
    assert last.designed.lines == last.random_useful.lines == 2 < last.random.lines


def test_with_a_voice_only_what_it_lacks_is_covered(voice):
    held = set(np.flatnonzero(DiphoneKeys(CODES).count_in_table(voice.units.contexts)))
    lacking = diphones((utterance.words for utterance in read(TEXT).utterances), PLAIN) - held
    script = designed(TEXT, voice=voice)
    found = [diphones([read_transcript(line)], PLAIN) & lacking for line in script.lines]
    assert 0 < script.wanted == len(lacking) < script.in_source
    assert all(found)
    assert set.union(*found) == lacking


def test_a_voice_lacks_little_of_its_own_transcripts(voice, sample_takes):
    script = designed("\n\n".join(text for _, text, _ in sample_takes[:30]), voice=voice)
    assert script.wanted < 0.15 * script.in_source

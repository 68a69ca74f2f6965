import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.in_english import read
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.output import report
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.settings import Settings

_PHRASES = ["is it warm", "cold", "or wet", "we paid $25", "why not", "Tom", "she said", "NO MORE"]
_PHRASES += ['"go home,"', '"why?"', "at 5 p.m.", "the BBC", "(or not)", "if you can"]
_MARKED = ["*so* far", "then[|]", "now[~]", "you[H-H%]", "it[200ms]", "all[-] day[||]"]
_TAGS = ["<emphasis>so</emphasis>", 'now<break strength="weak"/>', "<s>we go</s>", "<p>Hi</p>"]
_GAPS = [
    " ",
    ", ",
    ", ",
    ", ",
    "; ",
    ": ",
    ". ",
    "? ",
    "! ",
    "... ",
    "—",
    "--",
    " - ",
    "\n",
    "\n\n",
]


def _texts(phrases):
    pairs = st.tuples(st.sampled_from(phrases), st.sampled_from(_GAPS)).map("".join)
    return st.lists(pairs, min_size=1, max_size=5).map("".join)


@pytest.fixture(scope="module")
def engine(voice):
    return Engine(voice)


def labels(variant):
    return [
        [(w.text.lower(), w.phones, w.accent, w.emphasis, w.boundary, w.tone) for w in one.words]
        for one in variant.sentences
    ]


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(_texts(_PHRASES + _MARKED) | _texts(_PHRASES + _TAGS).map("<speak>{}</speak>".format))
@example("Is it warm, cold, or wet?")
@example("When the bell rang, we all went in.")
@example("<speak><s>The plan</s><s>is it ready?</s></speak>")
@example("THE END.\nWe went home.")
@pytest.mark.slow
def test_every_alternatives_text_reads_back_to_its_own_marks(engine, text):
    speech = speak(engine, read(text), Settings(k=6))
    entries = report(speech, rank=1)["alternatives"]
    for variant, entry in zip(speech.renditions, entries, strict=True):
        assert entry["text"] == variant.text
        again = speak(engine, read(variant.text), Settings(k=2))
        assert all(labels(other) == labels(variant) for other in again.renditions), variant.text

"""The queries in docs/reference/queries.md find what the page says that they do."""

import re
from pathlib import Path

import pytest

from tests.corpus.grids import intervals, points, write_glide, write_grid
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.parsing.syntax import QueryError
from workbench.corpus.query.parsing.tokens import pointing
from workbench.corpus.query.search import search

PAGE = (Path(__file__).parents[3] / "docs/reference/queries.md").read_text("utf-8")
FOUND = {
    "words[the | a]": "the, a",
    "words = the": "the",
    "words[/ing$/]": "Thing",
    "words[/^th/i]": "Thing, the",
    "phones[nasal, not M]": "NG",
    "words[f0_max > 250Hz, speaker = anna]": "measure, a",
    "words[of] then words[the]": "of the",
    "words containing phones[ZH] and not before words[pause]": "measure",
    "tones[L-L%] or tones[L-H%]": "L-H%, L-L%",
    '"Speaker 1"["oh no"]': "oh no",
    "/- words$/[yes]": "yes",
    "any[H*]": "H*",
    "first phones[vowel] in words": "IH1, AH1, AH0, EH1, AH0",
    "phones[vowel] first in words": "AH1, AH0",
    "last words[accented] before tones[L-L%]": "measure",
    "2nd words before tones": "measure",
    "2nd words after tones": "the",
    "last words": "a",
}


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    write_grid(
        folder / "anna/a.TextGrid",
        intervals("words", "Thing:0.3 of:0.5 the:0.7 measure:1.1 a:1.2 _:1.5"),
        intervals(
            "phones",
            "TH:0.1 IH1:0.2 NG:0.3 AH1:0.4 V:0.5 DH:0.6 AH0:0.7 M:0.8 EH1:0.9 ZH:1 ER0:1.1 "
            "AH0:1.2 _:1.5",
        ),
        points("accents", "*:0.15 H*:0.85"),
        points("tones", "L-H%:0.3 L-L%:1.2"),
        intervals("Speaker 1", "oh+no:1 oh:1.5"),
        intervals("Bo - words", "yes:1 no:1.5"),
    )
    write_glide(folder / "anna/a.wav", 180, 300)
    return open_corpus(folder)


def test_each_query_in_the_tables_finds_what_it_should(corpus):
    tables = re.findall(r"^\| Query \| Finds \|\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)
    cells = [row.split(" | ")[0] for row in "".join(tables).splitlines()]
    queries = [query.replace(r"\|", "|") for cell in cells for query in re.findall("`(.*?)`", cell)]
    found = {query: ", ".join(hit.label for hit in search(corpus, query).hits) for query in queries}
    assert found == FOUND


def test_a_mistake_is_shown_as_on_the_page(corpus):
    with pytest.raises(QueryError) as raised:
        search(corpus, "phones in wrods")
    assert f"Error: {pointing('phones in wrods', raised.value)}\n" in PAGE

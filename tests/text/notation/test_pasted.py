import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import read
from workbench.base.errors import NotationError
from workbench.text.notation.writer import with_marks
from workbench.text.utterance import Marks


def texts(text):
    return [utterance.text for utterance in read(text).utterances]


@pytest.mark.parametrize(
    ("text", "sentences", "named"),
    [
        ("# Methods", ["Methods"], '"#"'),
        ("### Next steps ##\r\nwe begin", ["Next steps", "we begin"], '"###"'),
        ("Methods\n=======\nwe begin", ["Methods", "we begin"], '"==="'),
        ("Read [our *new* notes](https://a.org/x_(y)).", ["Read our *new* notes."], "address"),
        ("Read [this][n].\n\n[n]: https://a.org", ["Read this."], "address"),
        ('Here is ![a goat](g.png "Goat").', ["Here is a goat."], "an image"),
        ("[![Tests](t.svg)](https://a.org) pass", ["Tests pass"], "an image"),
        ("Buy:\n- eggs\n  * milk\n+ [x] tea", ["Buy:", "eggs", "milk", "tea"], "bullets"),
        ("> we came\n> and left\n>\n> > so", ["we came and left", "so"], '">"'),
        ("Pass `*args` in.", [r"Pass \*args in."], '"`"'),
        ("Run\n```sh\nmake all\n```\nnow", ["Run", "make all", "now"], '"```"'),
        ("| Pet | Age |\n|---|--:|\n| cat | 4 |\n", ["Pet, Age", "cat, 4"], "table"),
        ("It is ~~old~~ news.[^1]", ["It is old news."], "footnote"),
        ('An <a href="x_y">un<i>kind</i></a>[+] word', ["An unkind[+] word"], '"<a>", "<i>"'),
        ("<h2>Pets</h2><ul><li>cats<li>dogs</ul>", ["Pets", "cats", "dogs"], '"<li>"'),
        ("<span>We ate.</span><span>We left.</span>", ["We ate.", "We left."], '"<span>"'),
        ("one<br>two", ["one two"], '"<br>"'),
        ("Go<!-- not *this --> on", ["Go on"], "a comment"),
        ("<style>p { top: 0 }</style>Go", ["Go"], "<style>"),
    ],
)
def test_markup_is_left_out_and_named(text, sentences, named):
    assert texts(text) == sentences
    assert named in read(text).warnings[0]


def test_entities_are_the_characters_that_they_stand_for():
    passage = read("Salt &amp; caf&eacute; isn&#39;t &#x41;&nbsp;&ast;")
    assert passage.utterances[0].text == "Salt & café isn't A\xa0\\*"


def test_each_item_of_a_numbered_list_keeps_its_number():
    assert texts("Steps\n1) mix it\n2) bake it") == ["Steps", "1) mix it", "2) bake it"]


@pytest.mark.parametrize(
    "text",
    [
        "If a < b and c > d, use C# or F#.",
        "If a<b and c>d, stop.",
        "The letter <b> is silent.",
        "Use the <break> tag.",
        "#1 is AT&T; R&D; and #science.",
        "# of items",
        "+ 3 is more",
        "Go,[+](now) *or*[L-H%](later) see f[i](x) [sic](1990).",
        "Say `this' and `that'.",
        "*Now* we go.",
    ],
)
def test_text_that_only_looks_like_markup_is_kept(text):
    assert (texts(text), read(text).warnings) == ([text], ())


def test_places_are_those_of_the_text_as_it_was_pasted():
    text = "## Title\n\nSee [it](https://a.org) now. Go &amp; rest."
    spans = [text[slice(*utterance.span)] for utterance in read(text).utterances]
    assert spans == ["Title", "See [it](https://a.org) now.", "Go &amp; rest."]
    with pytest.raises(NotationError, match="Line 2, column 13") as caught:
        read("# Title\n- <b>We</b> *go")
    assert caught.value.offset == 20


def test_a_mark_lands_on_its_word_after_markup():
    (utterance,) = read("- See [the <b>big</b> map](a.html) now").utterances
    assert with_marks(utterance, {3: Marks(accent=True)}) == "See the big map[+] now"


_PIECES = [
    "# ",
    "- ",
    "> ",
    "\n",
    " go",
    ". ",
    "<b>",
    "</b>",
    "&lt;",
    "b&gt;",
    "&amp;",
    "amp;",
    "`",
]
_PIECES += ["[", "](a.b)", "<break/>", "*so*", "[+]", "1. ", "~~", "<!--", "-->", "\\"]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(_PIECES), max_size=10).map("".join))
def test_a_sentence_has_no_markup_left_once_it_stands_alone(text):
    try:
        utterances = read(text + " on").utterances
    except NotationError as error:
        assert 0 <= error.offset <= len(text)
        return
    for utterance in utterances:
        again = read(utterance.text)
        assert [one.words for one in again.utterances] == [utterance.words]
        assert not again.warnings

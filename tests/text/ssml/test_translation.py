from dataclasses import astuple
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.in_english import read
from workbench.base.errors import NotationError
from workbench.languages.english.lexicon.dictionary import letter_name
from workbench.text.utterance import Delivery

EXAMPLES = Path(__file__).parents[3].parent / "shared/data/formats/ssml"


def speak(body):
    return read(f"<speak>{body}</speak>")


@pytest.mark.parametrize(
    ("body", "notation"),
    [
        ("We <emphasis>pay it</emphasis>, now.", ["We *pay it*, now."]),
        ("Pay<emphasis>$5</emphasis>now", ["Pay *$5* now"]),
        ('We <emphasis level="reduced">pay it</emphasis>.', ["We pay[-] it[-]."]),
        ('We <break time="0.4s"/> pay.', ["We[400ms] pay."]),
        (
            'We<break/>pay<break strength="weak"/>it<break strength="none"/>up',
            ["We[||] pay[|] it[~] up"],
        ),
        ('Go<break time="1s"/><break time="5ms"/>', ["Go[1005ms]"]),
        ('<s>Go.</s><break time="1s"/><s>Stop</s>', ["Go.[1000ms]", "Stop"]),
        ("<p><s>One</s><s>two</s></p>three", ["One", "two", "three"]),
        ('<phoneme alphabet="ipa" ph="ɹɛd">read</phoneme>.', ["read[/R EH1 D/]."]),
        ('<phoneme ph="N UW0 Y AO1 R K">New York</phoneme>', ["New-York[/N UW0 Y AO1 R K/]"]),
        ('The <sub alias="web">WWW</sub>.', ["The web."]),
        ("A *star* &amp;\n\n [+]", [r"A \*star\* & \[+\]"]),
        ('cup<prosody rate="slow">board</prosody>', ["cup board"]),
        ('<sub alias="wide">W</sub><sub alias="web">W</sub>\'s', ["wide web's"]),
        ("<w>cup</w><w>bo<token>ard</token></w>", ["cup bo ard"]),
        ('<w>cup<prosody rate="slow">board</prosody></w>', ["cupboard"]),
        ('Go<break time=" 0 "/>on', ["Go[0ms] on"]),
        ('<metadata xml:lang="fr">Non</metadata><s xml:lang="en_GB">Go</s>', ["Go"]),
        ('<lang xml:lang="en-GB" xml:id="a">Go</lang>', ["Go"]),
        ('<emphasis level="none">well-known</emphasis>', ["well[-]-known[-]"]),
        ('<phoneme ph="ɹi">re</phoneme>cord', ["re[/R IY1/] cord"]),
        ('<phoneme ph="ɹɛd">"Read?"</phoneme> Yes', ['"Read[/R EH1 D/]?"', "Yes"]),
        ('Go<break time="1s"/>|<break time="2s"/>on', ["Go[3000ms] | on"]),
        ('<emphasis>Q</emphasis><emphasis level="none">&amp;</emphasis>', ["*Q* &[-]"]),
        ('<prosody rate="80%">We ate.</prosody><lang>We left.</lang>', ["We ate.", "We left."]),
        ('"Why?"<emphasis>So.</emphasis><lang>"No."</lang>', ['"Why?"', "*So.*", '"No."']),
        ("<lang>1,</lang>200", ["1, 200"]),
        ('<sub alias="U.S.">x</sub>\'s day', ["U.S.'s day"]),
        ("<w>re<emphasis>turn</emphasis></w> it", ["*return* it"]),
        ('<w><emphasis level="none">in</emphasis><sub alias="to">2</sub></w>', ["into[-]"]),
        ('We ate.<break strength="none"/>We left.', ["We ate.[~] We left."]),
        ("- &lt;b&gt;x&lt;/b&gt;", [r"\- \<b>x\</b>"]),
        ("<metadata>Hidden</metadata>Go<!-- not this -->", ["Go"]),
    ],
)
def test_ssml_becomes_the_equivalent_notation(body, notation):
    passage = speak(body)
    assert [utterance.text for utterance in passage.utterances] == notation
    assert passage.warnings == ()


@pytest.mark.parametrize(
    ("attributes", "text", "words"),
    [
        ('"characters"', "ab1", "A B one"),
        ('"cardinal"', "1984", "one thousand nine hundred eighty four"),
        ('"cardinal" format="," detail="."', "1.002,5", "one thousand two point five"),
        ('"ordinal"', "3", "third"),
        ('"digits"', "120", "one two zero"),
        ('"telephone"', "555-01", "five five five zero one"),
        ('"date" format="dmy"', "2/3/2001", "the second of March two thousand one"),
        ('"date" format="yyyymmdd"', "19990302", "March second nineteen ninety nine"),
        ('"time"', "4:05pm", "four oh five P M"),
        ('"time" format="hms24"', "14.30", "fourteen thirty"),
        ('"time" format="hms12"', "0305P", "three oh five P M"),
        ('"time"', "2'05\"", "two minutes five seconds"),
        ('"time"', "1h 1′", "one hour one minute"),
        ('"cardinal" detail=" "', "1 000.5", "one thousand point five"),
        ('"number" format="digits"', "12", "one two"),
    ],
)
def test_say_as_chooses_the_reading(attributes, text, words):
    (utterance,) = speak(f"<say-as interpret-as={attributes}>{text}</say-as>").utterances
    assert " ".join(word.text for word in utterance.words) == words


@pytest.mark.parametrize(
    ("before", "letters", "after"),
    [
        ("", "a", " dog"),
        ("Henry ", "VI", ""),
        ("5 ", "V", ""),
        ("the ", "AI", " is"),
        ("", "ACL", ""),
    ],
)
def test_spelt_letters_are_letters_whatever_stands_beside_them(before, letters, after):
    spelt = f'<say-as interpret-as="characters">{letters}</say-as>'
    (utterance,) = speak(before + spelt + after).utterances
    names = [word.phones for word in utterance.words if len(word.text) == 1]
    assert names == [letter_name(letter) for letter in letters]


def test_prosody_nests_and_reaches_only_its_own_words():
    price = '<prosody pitch="+1st" volume="-6dB">$5</prosody>'
    body = f'We <prosody rate="50%" pitch="+2st">pay {price}</prosody> now'
    outer, inner = Delivery(0.5, 2.0), Delivery(0.5, 3.0, -6.0)
    deliveries = [word.delivery for word in speak(body).utterances[0].words]
    assert deliveries == [Delivery(), outer, inner, inner, Delivery()]


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ('<audio src="bell.wav">Go</audio>', "<audio>"),
        ('<s xml:lang="de">Go</s>', '"de"'),
        ('<prosody contour="(0%,+20Hz)">Go</prosody>', "contour"),
        ('<prosody rate="1%">Go</prosody>', "more than a voice can do"),
        ('<say-as interpret-as="ordinal">Go</say-as>', "ordinal"),
        ('<phoneme alphabet="x-sampa" ph="g@U">Go</phoneme>', "x-sampa"),
        ("<break/>Go", "<break>"),
        ('Go<break tmie="3s"/>', "tmie"),
        ('<s vendor:style="calm">Go</s>', "vendor:style"),
        ('<p onlangfailure="ignoretext"><s xml:lang="de">Geh</s>Go</p>', '"de" is left out'),
        ('<phoneme type="ruby" ph="ɡoʊ">Go</phoneme>', "type"),
        ('<sub alias="Go"><break/></sub>', "<break>"),
        ('<say-as interpret-as="address" format="uk">Go</say-as>', 'format "uk"'),
        ('<say-as interpret-as="date" detail="2">Go</say-as>', 'detail "2"'),
        ('Go 😀<break time="1s"/>', "😀"),
        ('<emphasis level="none">Go 你好</emphasis>', "你好"),
    ],
)
def test_what_is_not_supported_is_named_and_its_text_is_spoken(body, named):
    passage = speak(body)
    assert [word.text for word in passage.utterances[0].words] == ["Go"]
    assert named in passage.warnings[0]


@pytest.mark.parametrize(
    ("kind", "text"), [('"cardinal"', "1,5"), ('"date" format="d"', "99"), ('"time"', "31:75")]
)
def test_text_that_is_not_of_its_kind_is_not_forced_into_it(kind, text):
    assert "cannot be said" in speak(f"<say-as interpret-as={kind}>{text}</say-as>").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<speak>é\n<s>Go</speak>", "Line 2, column 8: .*inside <s>: mismatched tag"),
        ("<speak>Go", "not well-formed"),
        ("<speak>AT&T</speak>", "&amp;"),
        ("<SPEAK>Go</SPEAK>", "not <SPEAK>"),
        ('<!DOCTYPE speak SYSTEM "absent.dtd"><speak><sub alias="&a;"/></speak>', "not expanded"),
        ('<!DOCTYPE speak [<!ATTLIST sub alias CDATA "Go">]><speak><sub/></speak>', "alias"),
        ('<?xml version="1.0"?><html>Go</html>', "not <html>"),
        ('<speak>Go<break time="soon"/></speak>', 'column 10: .*time="soon"'),
        ('<speak>Go<break time="61s"/></speak>', "longest pause"),
        ('<speak><prosody pitch="-100%">Go</prosody></speak>', 'pitch="-100%"'),
        ('<speak onlangfailure="skip">Go</speak>', 'onlangfailure="skip"'),
        ("<speak><sub>Go</sub></speak>", "alias"),
        ('<speak><phoneme ph="G XX">Go</phoneme></speak>', '"Go" has "XX"'),
        ("<speak>" + "<s>" * 200, "nested"),
        ('<!DOCTYPE speak [<!ENTITY a "Go">]><speak>&a;</speak>', "not expanded"),
        ('<!DOCTYPE speak SYSTEM "absent.dtd"><speak>Go &a;</speak>', "not expanded"),
    ],
)
def test_bad_ssml_is_refused_with_the_cause(text, message):
    with pytest.raises(NotationError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "<!-- A note -->\n<speak><emphasis>Go</emphasis></speak>",
        '<x:speak xmlns:x="http://www.w3.org/2001/10/synthesis"><x:emphasis>Go</x:emphasis></x:speak>',
    ],
)
def test_a_document_may_open_with_a_comment_or_a_namespace_prefix(text):
    assert [utterance.text for utterance in read(text).utterances] == ["*Go*"]


@pytest.mark.parametrize(
    ("outer", "inner", "same"),
    [
        ('pitch="200Hz"', 'pitch="+20Hz"', 'pitch="220Hz"'),
        ('pitch="200Hz"', 'pitch="-10%"', 'pitch="180Hz"'),
        ('volume="50"', 'volume="+25"', 'volume="75"'),
        ('volume="silent"', 'volume="+6dB"', 'volume="silent"'),
        ('rate="50%"', 'rate="200%"', 'rate="2"'),
    ],
)
def test_a_relative_change_starts_from_the_value_around_it(outer, inner, same):
    def delivery(body):
        return astuple(speak(body).utterances[0].words[0].delivery)

    nested = delivery(f"<prosody {outer}><prosody {inner}>Go</prosody></prosody>")
    assert nested == pytest.approx(delivery(f"<prosody {same}>Go</prosody>"))


@pytest.mark.parametrize(
    "body",
    [
        'Hold <break time="300ms"/> on.',
        "<emphasis>Hold</emphasis> on.",
        "<p><s>Hold on</s><s>let go</s></p>",
        '<prosody pitch="low">Ask the <sub alias="web">WWW</sub>.</prosody>',
    ],
)
def test_ssml_is_obeyed_without_its_speak_element(body):
    assert [u.words for u in read(body).utterances] == [u.words for u in speak(body).utterances]


@pytest.mark.parametrize("text", ['*Hold* <break time="1s"/> on', 'Hold <break time="1s"> on'])
def test_ssml_tags_that_cannot_be_obeyed_are_left_out_with_advice(text):
    passage = read(text)
    assert [word.text for word in passage.utterances[0].words] == ["Hold", "on"]
    assert "put <speak>" in passage.warnings[-1]


def test_a_fault_in_ssml_without_its_speak_element_has_its_own_column():
    with pytest.raises(NotationError, match=r'column 4: .*time="soon"'):
        read('Go <break time="soon"/>')


def test_a_break_inside_a_word_is_said_to_divide_it():
    assert speak("<w>cup<break/>board</w>").warnings == ("A <break> inside a word divides it.",)


def test_a_declared_encoding_and_an_outside_dtd_are_ignored():
    head = '\n<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE speak SYSTEM "absent.dtd">'
    assert read(head + "<speak>Café</speak>").utterances[0].text == "Café"


@pytest.mark.skipif(not EXAMPLES.exists(), reason="the shared SSML files are absent")
def test_the_specifications_example_is_read_without_a_warning():
    passage = read((EXAMPLES / "spec-example-1.ssml").read_text(encoding="utf-8"))
    assert (len(passage.utterances), passage.warnings) == (3, ())
    assert passage.utterances[2].words[-1].delivery.rate == pytest.approx(0.8)


_TAGS = ["s", "emphasis", 'emphasis level="none"', "break", 'sub alias="x*"', 'phoneme ph="a"', "b"]
_bodies = st.recursive(
    st.sampled_from(["pay", " ", "$5", ". ", "*", "_", "\\", "[+]", "PAY", "&amp;"]),
    lambda inner: (
        st.lists(inner, max_size=4).map("".join)
        | st.builds(
            lambda tag, body: f"<{tag}>{body}</{tag.split()[0]}>", st.sampled_from(_TAGS), inner
        )
    ),
    max_leaves=8,
)


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(_bodies)
def test_any_well_formed_document_gives_notation_that_reads_back(body):
    for utterance in speak("Go " + body).utterances:
        assert [u.words for u in read(utterance.text).utterances] == [utterance.words]

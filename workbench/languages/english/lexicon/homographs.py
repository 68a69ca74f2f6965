"""Words that are spelt alike and said differently."""

from collections.abc import Sequence
from typing import NamedTuple

from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.word_lists import (
    AUXILIARIES,
    DETERMINERS,
    PREPOSITIONS,
    SUBJECTS,
    load,
    word_class,
    word_set,
)
from workbench.text.phones import Phones, stress_digit, stress_pattern

TABLES = load("pronunciations")

_STRESS_PAIRS = word_set(TABLES["stress_pairs"])
_ATE_PAIRS = word_set(TABLES["ate_pairs"])
_MODALS = word_class("modals")
_HAVE_OR_BE = word_class("have", "be") | {"get", "gets", "got"}
_BEFORE_A_VERB = _MODALS | {"to", "please", "let's", "i", "we", "they", "he", "she", "who"}
_BEFORE_PRESENT = _MODALS | DETERMINERS | {"to", "please", "let's"}
_OBJECTS = DETERMINERS | word_set("me him her us them it this these those yourself")
_ADVERBS = word_set("not never ever just already also only really still always often usually once")
_PAST_CUES = word_set("yesterday ago last earlier already once")
_HABIT_CUES = word_set("every usually often always sometimes daily rarely seldom now nowadays")
# How many words on each side count as near.
_NEAR = 8


class TaggedToken(NamedTuple):
    """One token of a tagged sentence. Tokens are in lower case, and include punctuation."""

    tokens: Sequence[str]
    tags: Sequence[str]
    position: int

    def token(self, offset: int = 0) -> str:
        index = self.position + offset
        return self.tokens[index] if 0 <= index < len(self.tokens) else ""

    def tag(self, offset: int = 0) -> str:
        index = self.position + offset
        return self.tags[index] if 0 <= index < len(self.tags) else ""

    def near(self, items: Sequence[str]) -> Sequence[str]:
        return items[max(0, self.position - _NEAR) : self.position + _NEAR + 1]


def forms(written: str) -> tuple[Phones, ...]:
    """Parse an entry of pronunciations.toml, whose forms are separated by a bar."""
    return tuple(tuple(form.split()) for form in written.split("|"))


def resolve(spelling: str, place: TaggedToken) -> Phones | None:
    """Return the pronunciation that fits here, or None if the dictionary's first will do."""
    word = place.token()
    if spelling[0].isupper() and (proper := TABLES["proper"].get(word)):
        cues = proper.get("after")
        if place.token(-1) in cues.split() if cues else not _is_verb(place):
            return forms(proper["phones"])[0]
    if word in ("read", "reread", "misread", "proofread"):
        vowel = "EH1" if _is_past_of_read(place) else "IY1"
        return (*dictionary.variants(word)[0][:-2], vowel, "D")
    if word == "used":
        return ("Y", "UW1", "S", "T") if _is_habitual_used(place) else ("Y", "UW1", "Z", "D")
    if phones := _sense(word, place) or _by_class(word, _is_verb(place)):
        return phones
    stem = word.removesuffix("s").removesuffix("'")
    if word.endswith("s"):
        phones = _sense(stem, place) or _by_class(stem, "'" not in word and _is_verb(place))
        if not phones and word.endswith("sses"):
            phones = _by_class(stem[:-1], _is_verb(place))
        return phones and dictionary.with_s(phones)
    return _participle(word)


def _sense(word: str, place: TaggedToken) -> Phones | None:
    for sense in TABLES["senses"].get(word, ()):
        seen = {
            "after": [place.token(-1)],
            "before": [place.token(1)],
            "near": place.near(place.tokens),
            "tags": [place.tag()],
        }
        cues = sense.keys() & seen.keys()
        if not cues or any(word_set(sense[cue]).intersection(seen[cue]) for cue in cues):
            return forms(sense["phones"])[0]
    return None


def _by_class(word: str, is_verb: bool) -> Phones | None:
    if written := TABLES["preferred"].get(word):
        return forms(written)[-1 if is_verb else 0]
    if word in _STRESS_PAIRS:
        return _stressed(dictionary.variants(word), early=not is_verb)
    if word in _ATE_PAIRS:
        return (*dictionary.variants(word)[0][:-2], "EY2" if is_verb else "AH0", "T")
    return None


def _participle(word: str) -> Phones | None:
    """Forms in -ed and -ing follow the verb, which CMUdict's first entry often does not."""
    ending = next((ending for ending in ("ed", "ing") if word.endswith(ending)), None)
    for stem in dictionary.stems(word, ending) if ending else ():
        if stem in _STRESS_PAIRS and (verb := _by_class(stem, True)):
            return dictionary.with_ed(verb) if ending == "ed" else (*verb, "IH0", "NG")
    return None


def _stressed(variants: tuple[Phones, ...], *, early: bool) -> Phones:
    """Return the variant stressed on, or after, its first syllable; make one if need be."""
    for phones in variants:
        stresses = stress_pattern(phones)
        if stresses.count("1") == 1 and (stresses[0] == "1") == early:
            return phones
    moved = [label.replace("1", "2") for label in variants[0]]
    vowel = [index for index, label in enumerate(moved) if stress_digit(label)][0 if early else -1]
    moved[vowel] = moved[vowel][:-1] + "1"
    return tuple(moved)


def _is_verb(place: TaggedToken) -> bool:
    """Return the tagger's verdict, except where a neighbour leaves no doubt."""
    before, after = place.token(-1), place.token(1)
    if before in DETERMINERS - {"each", "some"}:
        return False
    if before in _BEFORE_A_VERB - {"to"} and place.tag(-2) not in ("DT", "PRP$"):
        return True
    if after in _OBJECTS and (before in ("", "to", "not", "and", "you") or not before[0].isalpha()):
        return True
    if before in PREPOSITIONS - {"to"} or (after == "of" and place.token() != "convict"):
        return False
    return place.tag().startswith("VB")


def _is_past_of_read(place: TaggedToken) -> bool:
    back = -1
    while back > -_NEAR and _is_adverb(place, back):
        back -= 1
    before = place.token(back)
    is_subject = before in SUBJECTS or place.tag(back).startswith("NN")
    governor = _auxiliary_before_subject(place, back) if is_subject else before
    if governor in _HAVE_OR_BE or (governor.endswith(("'ve", "'s")) and governor != "let's"):
        return True
    if governor.endswith("'d"):
        return place.tag() == "VBN" or back < -1
    if governor in _BEFORE_PRESENT or governor.endswith("'ll") or place.tag(back) in ("", "JJ"):
        return False
    if before in ("he", "she", "it", "well") or place.tag(back) in ("NN", "NNP"):
        return place.tag() != "VB"  # the present would be "reads"
    if before in ("and", "or"):
        earlier = place.tags[max(0, place.position - _NEAR) : place.position]
        verbs = [tag for tag in earlier if tag.startswith(("VB", "MD"))]
        return bool(verbs) and verbs[-1] in ("VBD", "VBN")
    return _is_set_in_past(place, before)


def _is_adverb(place: TaggedToken, offset: int) -> bool:
    word = place.token(offset)
    return word in _ADVERBS or (word.endswith("ly") and place.tag(offset) == "RB")


def _auxiliary_before_subject(place: TaggedToken, subject: int) -> str:
    """Return a question's auxiliary, such as "did" in "Did the old man read it?"."""
    back = subject - 1
    while back > -_NEAR and place.tag(back).startswith(("NN", "JJ", "DT", "PRP$")):
        back -= 1
    return place.token(back) if place.token(back) in AUXILIARIES else ""


def _is_set_in_past(place: TaggedToken, subject: str) -> bool:
    nearby = place.near(place.tokens)
    if _PAST_CUES.intersection(nearby):
        return True
    if _HABIT_CUES.intersection(nearby):
        return "VBD" in place.near(place.tags) and place.tag() != "VBD"
    # Reading one particular thing is seldom a habit.
    if subject in ("i", "we", "they") and place.token(1) in (_OBJECTS - {"a"}) | {"that", "about"}:
        return True
    return place.tag() in ("VBD", "VBN")


def _is_habitual_used(place: TaggedToken) -> bool:
    """Tell the "used" of "she used to sing" and "is used to it" from "it is used to cut"."""
    if place.token(1) != "to":
        return False
    auxiliary = place.token(-2 if _is_adverb(place, -1) else -1)
    return not (auxiliary in _HAVE_OR_BE and place.tag(2) == "VB")

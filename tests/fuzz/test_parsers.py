"""The fuzzer's checks without the fuzzer: seeded damage to each input, and past findings."""

import random

import pytest

from tests.fuzz.targets import TARGETS, speech

ODDITIES = [
    *b'\0 \n " \\ - 9e99 nan 99999999999999999999 [ ] * < \xff \xe2\x80\xa8'.split(b" "),
    b" ",
]
FINDINGS = [
    ("ssml", b"Go. <speak> it."),  # alone, the second sentence passed for SSML
    ("ssml", b"<speak>&lt;?xml it</speak>"),
    ("notation", "Tea[||]?😀".encode()),  # as SSML, its break followed what cannot be spoken
    ("pitchtier", b"1e305 120\n"),  # too late to count in ticks or milliseconds
    ("textgrid", b'"ooTextFile"\n"TextGrid"\n0 1e307 <exists> 1 "TextTier" "a" 0 1 1 0.5 "b"\n'),
]


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at, other = (chance.randint(0, len(data)) for _ in range(2))
        put = chance.choice([b"", chance.choice(ODDITIES), data[other:][: chance.randint(1, 12)]])
        data = data[:at] + put + data[at + chance.choice([0, 1, 1, 5]) :]
    return data


@pytest.mark.parametrize("name", TARGETS)
def test_a_damaged_input_is_read_soundly_or_refused_clearly(name, tmp_path):
    (check, seeds), chance = TARGETS[name], random.Random(name)
    tries = 8 if check is speech else 30  # text is the slowest to read
    for data in [*seeds, *(damaged(chance.choice(seeds), chance) for _ in range(tries))]:
        check(data, tmp_path)


@pytest.mark.parametrize(("name", "data"), FINDINGS)
def test_what_the_fuzzer_found_stays_mended(name, data, tmp_path):
    TARGETS[name].check(data, tmp_path)

"""The phones of General American English in CMUdict's ARPAbet, and its syllable onsets."""

from workbench.text.phones import SILENT_PHONE, Manner, Phone, PhoneSet
from workbench.text.phonology import Phonology

# Stored voices number their phones in this order.
_PHONES = (
    SILENT_PHONE,
    Phone("AA", "ɑ", Manner.VOWEL, True, 0.74, 1.0, long=True),
    Phone("AE", "æ", Manner.VOWEL, True, 0.52, 0.9),
    Phone("AH", "ʌ", Manner.VOWEL, True, 0.63, 0.55, reduced_ipa="ə"),
    Phone("AO", "ɔ", Manner.VOWEL, True, 0.76, 0.75, rounded=True, long=True),
    Phone("AW", "aʊ", Manner.VOWEL, True, 0.64, 0.9, rounded=True, long=True),
    Phone("AY", "aɪ", Manner.VOWEL, True, 0.6, 0.9, long=True),
    Phone("EH", "ɛ", Manner.VOWEL, True, 0.52, 0.6),
    Phone("ER", "ɝ", Manner.VOWEL, True, 0.6, 0.45, rounded=True, long=True, reduced_ipa="ɚ"),
    Phone("EY", "eɪ", Manner.VOWEL, True, 0.48, 0.35, long=True),
    Phone("IH", "ɪ", Manner.VOWEL, True, 0.52, 0.2, reduced_ipa="ɪ"),
    Phone("IY", "i", Manner.VOWEL, True, 0.46, 0.0, long=True),
    Phone("OW", "oʊ", Manner.VOWEL, True, 0.74, 0.45, rounded=True, long=True),
    Phone("OY", "ɔɪ", Manner.VOWEL, True, 0.7, 0.6, rounded=True, long=True),
    Phone("UH", "ʊ", Manner.VOWEL, True, 0.7, 0.2, rounded=True),
    Phone("UW", "u", Manner.VOWEL, True, 0.72, 0.0, rounded=True, long=True),
    Phone("P", "p", Manner.STOP, False, 0.0, aspirated=True),
    Phone("B", "b", Manner.STOP, True, 0.0),
    Phone("T", "t", Manner.STOP, False, 0.3, aspirated=True),
    Phone("D", "d", Manner.STOP, True, 0.3),
    Phone("K", "k", Manner.STOP, False, 0.7, aspirated=True),
    Phone("G", "ɡ", Manner.STOP, True, 0.7),
    Phone("CH", "tʃ", Manner.AFFRICATE, False, 0.42, sibilant=True),
    Phone("JH", "dʒ", Manner.AFFRICATE, True, 0.42, sibilant=True),
    Phone("F", "f", Manner.FRICATIVE, False, 0.08),
    Phone("V", "v", Manner.FRICATIVE, True, 0.08),
    Phone("TH", "θ", Manner.FRICATIVE, False, 0.17),
    Phone("DH", "ð", Manner.FRICATIVE, True, 0.17),
    Phone("S", "s", Manner.FRICATIVE, False, 0.3, sibilant=True),
    Phone("Z", "z", Manner.FRICATIVE, True, 0.3, sibilant=True),
    Phone("SH", "ʃ", Manner.FRICATIVE, False, 0.42, sibilant=True),
    Phone("ZH", "ʒ", Manner.FRICATIVE, True, 0.42, sibilant=True),
    Phone("HH", "h", Manner.FRICATIVE, False, 1.0),
    Phone("M", "m", Manner.NASAL, True, 0.0),
    Phone("N", "n", Manner.NASAL, True, 0.3),
    Phone("NG", "ŋ", Manner.NASAL, True, 0.7),
    Phone("L", "l", Manner.LIQUID, True, 0.3),
    Phone("R", "ɹ", Manner.LIQUID, True, 0.42),
    Phone("W", "w", Manner.GLIDE, True, 0.7, rounded=True),
    Phone("Y", "j", Manner.GLIDE, True, 0.5),
)

PHONE_SET = PhoneSet(_PHONES)

# Clusters that open native words. Those of loans and names (SH M, V L, T S) are left out, since
# inside a word they are far more often a coda and an onset: "ash-man", "love-ly", "out-side".
_CLUSTERS = frozenset(
    tuple(cluster.split("-"))
    for group in (
        "P-R B-R T-R D-R K-R G-R F-R TH-R SH-R P-L B-L K-L G-L F-L S-L T-W D-W K-W G-W S-W TH-W",
        "P-Y B-Y K-Y G-Y F-Y V-Y M-Y HH-Y HH-W S-P S-T S-K S-M S-N S-F",
        "S-P-R S-T-R S-K-R S-P-L S-K-L S-K-W S-P-Y S-K-Y",
    )
    for cluster in group.split()
)
_ONSETS = _CLUSTERS | {(phone.name,) for phone in _PHONES if phone.name != "NG"}
# Other dictionaries' habits, and the nearest English phone for the commoner foreign sounds.
_OTHER_IPA = {
    "ə": "AH", "ɐ": "AH", "ɚ": "ER", "ɜ": "ER", "ɜɹ": "ER", "ɜr": "ER", "ɜ˞": "ER", "ə˞": "ER",
    "ᵻ": "IH", "ɨ": "IH", "ᵿ": "UH", "ʉ": "UW", "ɒ": "AA", "a": "AA", "e": "EH", "o": "OW",
    "əʊ": "OW", "ou": "OW", "ei": "EY", "ɛɪ": "EY", "ai": "AY", "ʌɪ": "AY", "ɑɪ": "AY",
    "au": "AW", "ɑʊ": "AW", "æʊ": "AW", "ɔi": "OY", "oɪ": "OY", "y": "UW", "ʏ": "UH", "ø": "ER",
    "œ": "ER", "ɵ": "UH", "ɘ": "AH", "g": "G", "r": "R", "ɻ": "R", "ʁ": "R", "ʀ": "R", "ɾ": "T",
    "ʔ": "T", "ɫ": "L", "ɬ": "L", "ʎ": "L Y", "ɲ": "N Y", "ɱ": "M", "ʍ": "HH W", "ɦ": "HH",
    "x": "K", "χ": "K", "ç": "HH", "ɣ": "G", "β": "V", "ʋ": "V", "ɥ": "W", "ʧ": "CH", "ʤ": "JH",
    "ɕ": "SH", "ʑ": "ZH", "ʲ": "", "n̩": "AH N", "m̩": "AH M", "l̩": "AH L", "ɫ̩": "AH L",
    "ɹ̩": "ER", "r̩": "ER",
}  # fmt: skip

PHONOLOGY = Phonology(
    PHONE_SET,
    onsets=_ONSETS,
    alphabet="ARPAbet",
    ssml_alphabets=("x-arpabet", "arpabet", "cmu", "x-cmu", "cmu-arpabet"),
    other_ipa=_OTHER_IPA,
    other_labels={"AX": "AH0", "AXR": "ER0", "IX": "IH0"},
    allophone_labels={
        "UX": "UW",
        "DX": "D",
        "EL": "L",
        "EM": "M",
        "EN": "N",
        "NX": "N",
        "HV": "HH",
    },
)

"""How often text in another code page passes for Windows-1252, and how often that is refused.

    python -m tests.benchmarks.code_pages /usr/share/locale [--tuning] [--show]

The texts are the translations in a Linux system's gettext catalogues. Half of the catalogues were
used to write the rules, and the other half are measured unless `--tuning` is given.
"""

import gettext
import random
import re
import sys
import tempfile
import zlib
from collections import Counter
from contextlib import suppress
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import read_text

GROUPS = {
    "Windows-1252": {"cp1252": "en@quot fr de es pt pt_BR da is it nl sv fi nb ca ga et"},
    "Central European": {"cp1250": "pl cs sk hu hr sl ro", "iso8859-2": "pl cs hu"},
    "Turkish, Baltic": {"cp1254": "tr", "cp1257": "lt lv"},
    "Mac Roman, DOS": {"mac-roman": "en@quot fr de es", "cp850": "fr de es"},
    "Other alphabets": {"cp1251": "ru", "koi8-r": "ru", "cp1253": "el", "cp1255": "he"},
    "East Asian": {"cp932": "ja", "euc-jp": "ja", "gbk": "zh_CN", "big5": "zh_TW", "cp949": "ko"},
}
FILES = 40  # of each kind, language and encoding
PROSE = re.compile(r"[^\x00-\x1f%$<>{}\[\]/\\=_@|*#&~^+]{20,200}")


def sentences_in(folder, tuning):
    found = set()
    for path in sorted(folder.glob("LC_MESSAGES/*.mo")):
        is_ours = zlib.crc32(path.stem.encode()) % 2 == tuning or "@" in folder.name
        if is_ours and not path.stem.startswith("iso_"):
            with suppress(ValueError, LookupError, OSError), path.open("rb") as file:
                found |= {text.strip() for text in gettext.GNUTranslations(file)._catalog.values()}
    # Romanian's code page has only the letters with a cedilla.
    return sorted(
        line.replace("ș", "ş").replace("ț", "ţ") for line in found if PROSE.fullmatch(line)
    )


def files_of(sentences, encoding):
    draw = random.Random(0)
    sentences = [
        line for line in sentences if line.encode(encoding, "ignore").decode(encoding) == line
    ]
    words = sorted({word for line in sentences for word in re.findall(r"[^\W\d]+", line)})
    for _ in range(FILES):
        yield "transcript", " ".join(draw.choices(sentences, k=2))
        yield "word list", "\n".join(draw.choices(words, k=100))
        rows = enumerate(draw.choices(sentences, k=50))
        yield "metadata.csv", "\n".join(f"take{number}|{text}" for number, text in rows)


def outcome(text, encoding, path):
    path.write_bytes(text.encode(encoding))
    try:
        return "right" if read_text(path) == text else "misread"
    except WorkbenchError:
        return "refused"


def main(locales, path):
    for group, pages in GROUPS.items():
        wrong, total = Counter(), Counter()
        for encoding, languages in pages.items():
            for language in languages.split():
                sentences = sentences_in(locales / language, "--tuning" in sys.argv)
                for kind, text in files_of(sentences, encoding):
                    if text.isascii():
                        continue
                    total[kind] += 1
                    found = outcome(text, encoding, path)
                    if found == "misread" or (found, encoding) == ("refused", "cp1252"):
                        wrong[kind] += 1
                        if "--show" in sys.argv:
                            seen = text.encode(encoding).decode("cp1252", "replace").split()
                            print(language, encoding, *[w for w in seen if not w.isascii()][:20])
        print(f"{group}:", ", ".join(f"{k} {wrong[k]} of {n} wrong" for k, n in total.items()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch) / "sample")

import pytest

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import MAX_TEXT_BYTES, read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, end):
    (tmp_path / "a").write_bytes(f"It’s a café.{end}£5{end}".encode(encoding))
    assert read_text(tmp_path / "a") == "It’s a café.\n£5\n"


@pytest.mark.parametrize("data", [bytes(range(256)), "日本語".encode("iso-2022-jp")])
def test_a_file_with_control_codes_is_not_text(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(WorkbenchError, match="not text"):
        read_text(tmp_path / "a")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ("It’s\r\n".encode() + "a café".encode("cp1252"), "is UTF-8, but a letter"),
        ("Go\nМосква".encode("cp1251"), "Save it as UTF-8"),
        ("Go\n北京大学".encode("gbk"), "Save it as UTF-8"),
        ("Go\rit’s a café".encode("mac-roman"), "Save it as UTF-8"),
        ("Go\nテスト".encode("shift-jis"), "Save it as UTF-8"),
        ("Kraków\nmoże być".encode("cp1250"), "Save it as UTF-8"),
        ("Máme\npříliš málo".encode("cp1250"), "Save it as UTF-8"),
        ("Két\nszép mező".encode("iso8859-2"), "Save it as UTF-8"),
        ("Çok\nbüyük değil".encode("cp1254"), "Save it as UTF-8"),
        ("Go\nto the café".encode("cp850"), "Save it as UTF-8"),
    ],
)
def test_mixed_or_other_encodings_are_refused_with_the_line(tmp_path, data, reason):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(WorkbenchError, match=f"line 2: .*{reason}"):
        read_text(tmp_path / "a")


@pytest.mark.parametrize(
    "text",
    [
        "“CAFÉ”—“café…”",
        "«¿Él?» créée, ½°",
        "Größe ••••",
        "Škoda’s",
        "JOSÉ’s “IRMÃ”",
        "Søren Ibáñez likes crème brûlée and tiramisù, see note¹ (5 cm³).",
        "Þýðingin er óþýðanleg, sagði hún.",
        "Você põe os limões, irmã? Nº 3, 2ª.",
        "Køerne går på græs.",
    ],
)
def test_western_text_is_not_taken_for_another_encoding(tmp_path, text):
    (tmp_path / "a").write_bytes(text.encode("cp1252"))
    assert read_text(tmp_path / "a") == text


def test_xml_is_read_in_the_encoding_that_it_declares(tmp_path):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><speak>Dvořák</speak>'
    (tmp_path / "a").write_bytes(text.encode("iso-8859-2"))
    assert read_text(tmp_path / "a") == text


def test_a_text_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "a").open("wb") as file:
        file.truncate(MAX_TEXT_BYTES + 1)
    with pytest.raises(WorkbenchError, match="larger than the limit, 256 MB"):
        read_text(tmp_path / "a")

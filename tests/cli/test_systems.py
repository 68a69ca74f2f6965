import json
from xml.etree import ElementTree


def test_systems_are_printed_as_json_and_drawn(run, voice_folder, tmp_path):
    (tmp_path / "s.txt").write_text("We know Mary.\n\nThe rain has stopped.\n")
    status, out, _ = run("evaluate", "systems", "s.txt", "--voice", voice_folder, "--plots", "p")
    assert status == 0
    assert json.loads(out)["proposed+symbolic"]["mean"] >= json.loads(out)["proposed"]["mean"]
    names = {path.stem for path in (tmp_path / "p").glob("*.svg")}
    assert names == {"cumulated", "symbolic", "phone", "syllable", "phrase"}
    labels = list(ElementTree.parse(tmp_path / "p" / "phone.svg").getroot().itertext())
    assert "conventional+symbolic" in labels

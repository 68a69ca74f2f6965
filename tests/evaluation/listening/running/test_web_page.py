"""The exported page in headless Chromium, opened from a file. A script gives the answers."""

import base64
import json
import os
import re
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.evaluation.listening.made import make
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.running.answers import collect_answers, import_answer_files
from workbench.evaluation.listening.running.session import presentation_order
from workbench.evaluation.listening.running.web_page import export_page

TAGS = "</script><img src=x onerror=alert(1)>"
MARKUP = TAGS + "<!-- $data & é"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not (program and (driver := shutil.which("chromedriver"))):
        pytest.skip("Chromium and its chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    flags = [
        "headless",
        "mute-audio",
        "no-first-run",
        "remote-debugging-pipe",
        "window-size=1100,760",
    ]
    off = ["gpu", "quic", "background-networking", "component-update", "sync", "dev-shm-usage"]
    flags += [f"user-data-dir={tmp_path_factory.mktemp('profile')}", *(f"disable-{o}" for o in off)]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as root it starts only without its sandbox
        flags.append("no-sandbox")
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


class Visitor:
    def __init__(self, browser, test, name):
        self.browser, self.test, self.page = browser, test, test.folder.parent / "page.html"
        export_page(test, self.page)
        self.open(name)

    def open(self, name):
        self.browser.get(self.page.as_uri())
        self.press(name, Keys.ENTER)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def text(self, name):
        return self.browser.find_element("id", name).text

    def until(self, condition):
        return WebDriverWait(self.browser, 60, 0.02).until(lambda _: condition())

    def listen(self, letters=""):
        """Playing each by its key spares the gaps between them."""
        for letter in letters:
            self.press(letter)
            self.until(lambda letter=letter: letter.upper() not in self.text("wanted")[7:])
        self.until(lambda: not self.text("wanted").startswith("Listen"))

    def send(self):
        folder = self.page.parent / "sent"
        saving = {"behavior": "allow", "downloadPath": str(folder)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
        self.press(Keys.ENTER)
        [path] = self.until(lambda: [o for o in folder.glob("*.json") if o.stat().st_size])
        assert re.fullmatch(r"answers-[0-9a-f]{16}\.json", path.name)
        assert not import_answer_files(self.test, [path, path]).left_out
        assert self.browser.get_log("browser") == []
        [answer_file] = collect_answers(self.test).files.values()
        return answer_file


def test_a_listener_answers_by_keys_resumes_and_sends_a_file(browser, tmp_path):
    wording = {"title": MARKUP, "questions": (MARKUP, "Clearer?"), "show_text": True}
    test = make(tmp_path, "preference", [MARKUP, "b", "c"], practice=1, **wording)
    visitor, presentations = Visitor(browser, test, "Zoë"), presentation_order(test, "Zoë")
    assert (browser.title, visitor.text("place")) == (MARKUP, "Practice 1 of 1")
    visitor.press(Keys.ESCAPE, "1", "1", Keys.ENTER)
    assert visitor.text("wanted").startswith("Listen to")
    visitor.press(" ")
    visitor.listen()
    visitor.press(Keys.ENTER)
    assert "That was the practice" in visitor.text("pause")
    visitor.press(Keys.ENTER)
    for number, presentation in enumerate(presentations[1:], 1):
        assert visitor.text("place") == f"{number} of 3"
        sentence = test.stimuli[presentation.stimuli[0]].sentence
        assert visitor.text("text") == sentence.removeprefix(TAGS)  # which are not spoken either
        assert MARKUP in visitor.text("rows")
        visitor.listen("ab")
        assert browser.execute_script(
            "return audio.src == addressOf(arguments[0])", presentation.stimuli[1]
        )
        new = [test.stimuli[stimulus_id].condition for stimulus_id in presentation.stimuli].index(
            "new"
        )
        visitor.press(str(1 + new), str(2 - new), Keys.ENTER)
        if number == 1:
            visitor.open("Zoë")
    assert [given.stimuli for given in visitor.send().answers] == [
        shown.stimuli for shown in presentations
    ]
    records = analyse(test).section("summary").records
    assert [(record["for_first"], record["for_second"]) for record in records] == [(0, 3), (3, 0)]
    assert not browser.find_elements("tag name", "img")


def test_no_two_versions_keep_the_same_rank(browser, tmp_path):
    visitor = Visitor(browser, make(tmp_path, "ranking", "s", "xyz"), "a")
    visitor.listen("abc")
    visitor.press("1", "1", "1", "2", "3", "4", Keys.ENTER)
    assert visitor.text("wanted") == "Choose in every row."
    visitor.press(Keys.UP * 5, Keys.RIGHT, Keys.ENTER)
    assert visitor.send().answers[0].choices == (1, 0, 0, 1, 2, 3)


@pytest.mark.parametrize(
    ("kind", "conditions", "option", "choice"),
    [
        ("cmos", "xy", "B better", 5),
        ("prominence", "x", "he", 1),
        ("identification", "xy", "<i>asked", 1),
    ],
)
def test_the_other_kinds_are_answered_by_clicks(
    browser, tmp_path, kind, conditions, option, choice
):
    test = make(tmp_path, kind, ["Can HE pay?"], conditions, labels=("said", "<i>asked"))
    visitor = Visitor(browser, test, "a")
    for _ in test.trials:
        visitor.listen()
        browser.find_element("xpath", f"//button[span='{option}']").click()
        browser.find_element("id", "next").click()
    assert {given.choices for given in visitor.send().answers} == {(choice,)}


def test_the_source_gives_no_condition_away(tmp_path):
    sentences = [f"Can HE pay {number}?" for number in range(30)]
    test = make(tmp_path, "preference", sentences, ("baseline", "ours"), show_text=True)
    export_page(test, tmp_path / "page.html")
    source = (tmp_path / "page.html").read_text()
    data = json.loads(re.search(r'application/json">(.*?)</script>', source)[1])
    files = [base64.b64decode(encoded) for encoded in data["sounds"].values()]
    assert len({(data[:44], len(data)) for data in files}) == 1
    words = set(re.findall(r"\w+", re.sub(r'"UklGR[^"]*"', "", source)))
    assert not words & {"baseline", "ours", "HE", "condition", tmp_path.name}
    assert "://" not in source
    assert {len(name) for name in data["sounds"]} == {16}
    assert {path.stem for path in (test.folder / "stimuli").iterdir()} == set(data["sounds"])
    firsts = [trial["stimuli"][0] for trial in data["trials"]]
    for places in (firsts, list(data["sounds"])[:30], list(data["sounds"])[::2]):
        assert 6 < sum(test.stimuli[place].condition == "ours" for place in places) < 24

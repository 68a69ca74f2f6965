import pytest

from tests.gui.user import wait_until
from workbench.gui.shell.saved_layout import layout_path, load_layout
from workbench.gui.widgets.theme import APPEARANCE, DARK, LIGHT


def test_the_layout_theme_and_device_are_remembered(user, window, launch, device):
    wait_until(lambda: window.output_status)
    user.choose("Play", "Output", "Headphones")
    user.press("Ctrl+Shift+D", "Ctrl+,")
    user.side_splitter.moveSplitter(250, 1)
    sizes = user.side_splitter.sizes()
    user.press("Ctrl+Q")
    APPEARANCE.use(LIGHT)
    later = launch()
    later.open_voice(user.document.project.voice)
    assert APPEARANCE.theme is DARK and later.settings_panel.isVisible()
    assert later.side_splitter.sizes() == sizes
    later.press("Space")
    later.settle()
    assert device.streams[-1].name == "Headphones"


@pytest.mark.parametrize(
    "text", ["{", '{"version": 2}', '{"workspaces": {"Speak": {"side": 7, "tracks": []}}}']
)
def test_a_layout_that_makes_no_sense_is_ignored(launch, text):
    layout_path().write_text(text)
    assert launch().alternatives.is_visible


def test_a_layout_of_the_first_version_is_read(launch):
    layout_path().write_text('{"version": 1, "geometry": "", "theme": "dark", "output": "Line"}')
    assert (load_layout().theme, load_layout().output) == ("dark", "Line")

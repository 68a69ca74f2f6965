"""How Speak's panels share the window."""

from tests.gui.user import wait_until


def test_the_window_fits_a_small_screen_with_every_panel_open(user):
    user.press("K", "Ctrl+,")
    user.show_remark("A remark. " * 20)
    user.settle()
    assert (user.window.width(), user.window.height()) == (1280, 720)
    assert user.window.minimumSizeHint().height() <= 660  # less a title bar and a task bar


def test_the_text_box_grows_to_show_a_long_sentence(user):
    box = user.text_box
    height = box.height()
    user.type("Unquestionably " * 16)
    wait_until(lambda: box.height() > height and not box.verticalScrollBar().maximum())
    user.type("Go.")
    wait_until(lambda: box.height() == height)

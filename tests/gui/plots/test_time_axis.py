from workbench.gui.plots.time_axis import TimeAxis


def test_the_view_stays_inside_the_sound_and_follows_the_play_cursor():
    axis = TimeAxis()
    axis.set_legible(4)
    axis.reset(10)
    assert axis.view_s == (0, 4)
    axis.set_playing(9.5)
    assert axis.view_s == (6, 10)
    axis.zoom(0.01)
    assert axis.view_s == (0, 10)
    axis.zoom(1e9, about_s=5)
    assert axis.view_s[0] < 5 < axis.view_s[1] < 5.1

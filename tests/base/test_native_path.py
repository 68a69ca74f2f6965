import os
from pathlib import Path

from workbench.base.native_path import native_path


def test_a_deep_folder_gets_a_name_that_fits_espeaks_buffer(tmp_path):
    folder = tmp_path / ("é" * 80)
    folder.mkdir()
    name = native_path(str(folder))
    assert len(os.fsencode(name)) < 160
    assert Path(name).samefile(folder)

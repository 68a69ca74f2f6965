"""The window's side of projects: opening, saving, recovery, import and export."""

from workbench.gui.files.project_files import ProjectFiles

__all__ = ["ProjectFiles"]

"""Names for the signatures of Qt's item models."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex

ModelIndex = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()  # the parent of every row in a table

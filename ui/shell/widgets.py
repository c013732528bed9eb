"""Small widgets and dialogs in which a user's text stays text. Qt would guess that it is rich text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6 import QtWidgets  # It builds a class when that is first named, and dialogs can wait.
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from ui.shell.theme import scaled_font


def label(text: str = "", *, wrap: bool = False, size: float = 1.0, bold: bool = False) -> QLabel:
    made = _ScaledLabel(size, bold) if size != 1.0 or bold else QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setText(text)
    return made


def button_box(standard: QtWidgets.QDialogButtonBox.StandardButton) -> QtWidgets.QDialogButtonBox:
    """Without the desktop's icons, which stay black in the dark theme."""
    box = QtWidgets.QDialogButtonBox(standard)
    for button in box.buttons():
        button.setIcon(QIcon())
    return box


class _ScaledLabel(QLabel):
    """Follows the user's text size, which a label with a font of its own would not."""

    def __init__(self, size: float, bold: bool) -> None:
        super().__init__()
        self._style = size, bold
        self.rescale()

    def rescale(self) -> None:
        self.setFont(scaled_font(*self._style))


def rescale_labels(window: QWidget) -> None:
    for found in window.findChildren(_ScaledLabel):
        found.rescale()


def button(text: str, pressed: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def size_to(dialog: QWidget, width: int, height: int) -> None:
    """As far as the screen allows, or its buttons would be out of reach at 150%."""
    dialog.resize(QSize(width, height).boundedTo(dialog.screen().availableSize() * 0.92))


def tooltip(text: str) -> str:
    """What to pass to `setToolTip` so that `text` shows as it is."""
    if not text:
        return ""
    from html import escape

    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>"


def literal(text: str) -> str:
    """For buttons, menus and tabs, where "&" would mark a key."""
    return text.replace("&", "&&")


def show_message(parent: QWidget | None, text: str, *, warning: bool = False) -> None:
    box = _box(
        parent,
        text,
        QtWidgets.QMessageBox.Icon.Warning if warning else QtWidgets.QMessageBox.Icon.Information,
    )
    box.exec()
    box.deleteLater()


def choose(parent: QWidget | None, text: str, choices: Sequence[str]) -> int | None:
    """Which choice was pressed, or None for Abbrechen, which is the default."""
    box = _box(parent, text, QtWidgets.QMessageBox.Icon.Question)
    buttons = [box.addButton(choice, QtWidgets.QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    cancel = box.addButton(QtWidgets.QMessageBox.StandardButton.Cancel)
    cancel.setIcon(QIcon())
    box.setDefaultButton(cancel)
    box.exec()
    box.deleteLater()
    return next((place for place, each in enumerate(buttons) if each is box.clickedButton()), None)


def confirm(parent: QWidget | None, text: str, action: str) -> bool:
    """`action` is the verb on the button, like "Löschen"."""
    return choose(parent, text, [action]) == 0


def file_to_open(parent: QWidget, title: str, filters: str, folder: Path | None = None) -> Path | None:
    name, _ = QtWidgets.QFileDialog.getOpenFileName(parent, title, str(folder or ""), filters)
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, suggested: str, filters: str) -> Path | None:
    """`filters` is like "Excel (*.xlsx);;CSV (*.csv)". A name without an ending gets the chosen filter's."""
    safe = "".join("_" if char in '<>:"/\\|?*' or char < " " else char for char in suggested)
    name, chosen = QtWidgets.QFileDialog.getSaveFileName(parent, title, safe, filters)
    if not name:
        return None
    path = Path(name)
    if path.suffix and f"*{path.suffix.lower()}" in filters:
        return path
    path = Path(name + (chosen or filters).partition("*")[2].split()[0].partition(")")[0])
    if path.exists() and not confirm(parent, f"„{path.name}“ gibt es schon.", "Ersetzen"):
        return None
    return path


def folder_to_open(parent: QWidget, title: str) -> Path | None:
    name = QtWidgets.QFileDialog.getExistingDirectory(parent, title)
    return Path(name) if name else None


def _box(parent: QWidget | None, text: str, icon: QtWidgets.QMessageBox.Icon) -> QtWidgets.QMessageBox:
    box = QtWidgets.QMessageBox(parent)
    box.setWindowTitle("Meldebild")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box

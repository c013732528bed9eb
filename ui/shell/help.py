"""The German manual: one page for each task from resources/help/, and the keys from the commands."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QListWidget, QTextBrowser, QWidget

from core import paths
from ui.shell.commands import Command
from ui.shell.widgets import button_box, label, size_to

_PAGING = (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def help_pages(commands: Mapping[str, Sequence[Command]]) -> dict[str, str]:
    """Markdown by title. `commands` are by the name of their part of the window."""
    texts = [path.read_text(encoding="utf-8") for path in sorted((paths.RESOURCES / "help").glob("*.md"))]
    keys = ["# Tasten"]
    for part, listed in commands.items():
        keys += [f"\n## {part}\n", "| Befehl | Taste |", "|---|---|"]
        keys += [f"| {command.text.replace('&', '')} | {command.keys_text} |" for command in listed]
    return {text.partition("\n")[0].lstrip("# "): text for text in (*texts, "\n".join(keys))}


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget, pages: Mapping[str, str], topic: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Hilfe")
        self.topics = QListWidget()
        self.topics.setAccessibleName("Themen")
        self.topics.addItems(list(pages))
        self.topics.setFixedWidth(self.topics.sizeHintForColumn(0) + 30)
        self.page = QTextBrowser()
        self.page.setAccessibleName("Hilfetext")
        self.page.setOpenLinks(False)
        self.page.document().setDocumentMargin(14)
        self.topics.currentTextChanged.connect(lambda title: self.page.setMarkdown(pages[title]))
        self.topics.setCurrentRow(next((row for row, title in enumerate(pages) if topic in title), 0))
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.topics.installEventFilter(self)
        grid = QGridLayout(self)
        grid.addWidget(self.topics, 0, 0)
        grid.addWidget(self.page, 0, 1, 1, 2)
        grid.addWidget(label("↑ ↓ wählen das Thema, Bild auf und Bild ab blättern."), 1, 0, 1, 2)
        grid.addWidget(buttons, 1, 2)
        size_to(self, 960, 620)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The page turns while the list of topics keeps the focus."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _PAGING:
            self.page.keyPressEvent(event)
            return True
        return False

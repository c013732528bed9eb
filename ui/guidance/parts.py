"""The large text and the buttons of the guidance pane."""

from collections.abc import Callable

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPalette, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QSizePolicy

from ui.shell.theme import scaled_font
from ui.shell.widgets import button, label, tooltip

_SIZES = (1.7, 1.55, 1.4, 1.25, 1.1, 1.0, 0.85)


class LargeText(QLabel):
    """As large as its room allows, and never cut off."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def show_text(self, text: str) -> None:
        self.setText(text)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        room = QRect(0, 0, self.width(), self.height())
        for font in map(scaled_font, _SIZES):
            needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, self.text())
            if needed.height() <= room.height():
                break
        self.setFont(font)


class Standing(QLabel):
    """Whether a guidance is a template or approved. Short of room, it shows its first word alone."""

    def __init__(self) -> None:
        super().__init__()
        self._whole = ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_text(self, text: str) -> None:
        self._whole = text
        self.setToolTip(tooltip(text))
        fits = self.fontMetrics().horizontalAdvance(text) <= self.width()
        self.setText(text if fits else text.partition(" ")[0])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self._whole)


def key_button(text: str, pressed: Callable[[], object]) -> QPushButton:
    """The pane keeps the focus, since it has a key for each button."""
    made = button(text, pressed)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return made


class Choice(QPushButton):
    """One way on: its key, then its words."""

    def __init__(self, pressed: Callable[[], object]) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAutoDefault(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.key, self.words = label(bold=True), label(wrap=True)
        self.key.setForegroundRole(QPalette.ColorRole.Link)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 4, 0)
        row.addWidget(self.key)
        row.addWidget(self.words, 1)
        self.clicked.connect(lambda: pressed())

    def offer(self, key: str, text: str) -> None:
        self.key.setText(key)
        self.words.setText(text)
        self.setAccessibleName(f"{key}: {text}")
        self.setToolTip(tooltip(text))
        self.setVisible(bool(text))

    def one_line_width(self) -> int:
        """The room that key and words need side by side."""
        texts = (part.fontMetrics().horizontalAdvance(part.text()) for part in (self.key, self.words))
        return sum(texts) + 2 * self.fontMetrics().height()

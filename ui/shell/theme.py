"""Colours and text size. Every text colour meets WCAG AA on the surfaces it is used on."""

from typing import NamedTuple

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

TEXT_SIZES = range(8, 17)
DEFAULT_TEXT_SIZE = 10
_FIELDS = ("QLineEdit", "QPlainTextEdit", "QAbstractSpinBox")
_TICKED = ("QCheckBox", "QRadioButton", "QListWidget")


class Colours(NamedTuple):
    window: str
    surface: str  # panes, lists and fields
    raised: str  # buttons, chips, alternate rows
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    accent_surface: str
    danger: str
    danger_surface: str
    warning: str
    warning_surface: str
    good: str
    good_surface: str


LIGHT = Colours(
    window="#e9ecf0",
    surface="#ffffff",
    raised="#f3f5f8",
    line="#b4bcc7",
    text="#14181f",
    muted="#505a68",
    accent="#0b57b8",
    on_accent="#ffffff",
    accent_surface="#dfebfb",
    danger="#b01515",
    danger_surface="#fde7e5",
    warning="#7a4a00",
    warning_surface="#fff1cc",
    good="#17632f",
    good_surface="#def3e3",
)
DARK = Colours(
    window="#14171c",
    surface="#1e232b",
    raised="#2a303a",
    line="#4c5665",
    text="#edf0f5",
    muted="#aab4c2",
    accent="#82b7ff",
    on_accent="#0b1526",
    accent_surface="#1f3555",
    danger="#ff9a91",
    danger_surface="#4a1d1b",
    warning="#ffd074",
    warning_surface="#413312",
    good="#85dc9e",
    good_surface="#183a24",
)

_in_force = LIGHT


def colours() -> Colours:
    """The colours in force. Ask again when painting, since the user can switch at any time."""
    return _in_force


def scaled_font(factor: float = 1.0, bold: bool = False) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(bold)
    return font


def apply_theme(dark: bool, text_size: int) -> None:
    """A palette and no style sheet: style sheets slow down every widget that is made."""
    global _in_force
    _in_force = DARK if dark else LIGHT
    palette = _palette(_in_force)
    QApplication.setPalette(palette)
    for kinds, edge in ((_FIELDS, QColor(DARK.line).lighter(160)), (_TICKED, QColor(DARK.muted))):
        if dark:  # Fusion draws an outline darker than the window, so a field or an empty box would not show.
            palette.setColor(QPalette.ColorRole.Window, edge)
        for kind in kinds:
            QApplication.setPalette(palette, kind)  # type: ignore[arg-type]  # the stub asks for bytes
    font = QApplication.font()
    font.setPointSize(text_size)
    QApplication.setFont(font)


def _palette(chosen: Colours) -> QPalette:
    palette = QPalette(QColor(chosen.raised), QColor(chosen.window))
    role = QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (texts, chosen.text),
        ((role.Base, role.ToolTipBase), chosen.surface),
        ((role.AlternateBase,), chosen.raised),
        ((role.Mid,), chosen.line),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight, role.Accent, role.Link), chosen.accent),
        ((role.HighlightedText,), chosen.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(chosen.muted)
    faded.setAlpha(170)
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette

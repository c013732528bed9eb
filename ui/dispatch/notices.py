"""The drawn parts of the incident and the board: keyword, callouts, buttons and radio text."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.chain.model import Chain
from ui.call import controls
from ui.call.bar import Bar
from ui.call.canvas import Canvas
from ui.call.controls import Pill
from ui.call.sheet import Sheet, Spot, Style
from ui.call.sheet_view import MARGIN

ANY_HEIGHT = 2**24 - 1
_ASIDE = re.compile(r" \([^()]*\)")
_SIGNS = {"danger": "!!", "warning": "!"}


def inset(widget: QWidget, right: int = MARGIN) -> QHBoxLayout:
    """Lines a widget up with the text of a Canvas. A table's scroll bar lies in the right margin."""
    row = QHBoxLayout()
    row.setContentsMargins(MARGIN, 0, right, 0)
    row.addWidget(widget)
    return row


class Notice(NamedTuple):
    text: str
    tone: str = "warning"
    buttons: Sequence[Pill] = ()
    whole: bool = False  # never shortened


class _Readout(Canvas):
    """As high as its text, and hidden without one. Its buttons have keys, so Tab passes it by."""

    def __init__(self, name: str) -> None:
        super().__init__(name, most_lines=60)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hide()

    def text(self) -> str:
        return self.accessibleDescription()

    def _say(self, text: str, *shown: object) -> None:
        self.setAccessibleDescription(text)
        self.refresh(text, *shown)
        self.setVisible(bool(text))


class Notices(_Readout):
    """Short of room they move closer together, and then the last ones keep only their first line.

    In the end, those that only inform share one line.
    """

    _notices: Sequence[Notice] = ()
    _room: int | None = None
    shortened = False
    unfold: Callable[[], object] | None = None  # what a click on a shortened one does

    def say(self, *notices: Notice, room: int | None = None) -> None:
        """Those without a text are left out. `room` is a height."""
        self._notices, self._room = [notice for notice in notices if notice.text], room
        tones = [notice.tone for notice in self._notices]
        buttons = [pill.key for notice in self._notices for pill in notice.buttons]
        self._say("\n".join(notice.text for notice in self._notices), buttons, tones, room)

    def height_of(self, notices: Sequence[Notice], width: int, close: bool, cut: bool = False) -> int:
        sheet = Sheet(self.font(), width - 2 * MARGIN)
        if close:
            lines = _fewest(_lines(notices)) if cut else _lines(notices)
            self._close_up(sheet, lines, len(lines) * cut)
        else:
            _call_out(sheet, notices)
        return sheet.y

    def compose(self, sheet: Sheet) -> None:
        self.shortened = False
        if self._room is None:
            _call_out(sheet, self._notices)
            return
        lines = _lines(self._notices)
        fewest = _fewest(lines)
        for shown, cut in (*((lines, cut) for cut in range(len(lines) + 1)), (fewest, len(fewest))):
            sheet.y, sheet.strokes, sheet.spots = 0, [], []
            self.shortened = self._close_up(sheet, shown, cut)
            if sheet.y <= self._room:
                break

    def _close_up(self, sheet: Sheet, lines: Sequence[Notice], cut: int) -> bool:
        """The last `cut` of them take one line each. Tells whether that hides anything."""
        face, left, hidden = sheet.face("small"), sheet.em + sheet.gap, False
        for place, (text, tone, buttons, whole) in enumerate(lines):
            top, under, right = sheet.y, len(sheet.strokes), sheet.width - sheet.gap
            for pill in buttons:
                name = f"{pill.text} {pill.keys}".strip()
                right -= (width := sheet.face("caption").width(name)) + sheet.gap
                sheet.line(right + sheet.gap, top + 1, name, "caption", "accent")
                sheet.spots.append(
                    Spot(pill.key, QRect(right, top, width + sheet.gap, face.height), name, pill.act)
                )
            shown = text
            if place >= len(lines) - cut and not whole and face.width(text) > right - left:
                shown = face.cut(_ASIDE.sub("", text) + " …", right - left)
            sheet.line(sheet.gap, top + 1, _SIGNS.get(tone, "i"), "caption", tone)
            sheet.y += sheet.text(left, top, shown, "small", room=right - left) + 1
            sheet.box(QRect(0, top, sheet.width, sheet.y - top), f"{tone}_surface", radius=2, under=under)
            if shown != text:
                hidden = True
                sheet.spots.append(
                    Spot(str(place), QRect(0, top, right, face.height), text, self.unfold, tip=text)
                )
            sheet.y += 1
        return hidden


def _lines(notices: Sequence[Notice]) -> list[Notice]:
    """Each line as a notice of its own, so that shortening loses none. A caption joins the line below it."""
    return [
        Notice(line, tone, () if place else buttons, whole)
        for text, tone, buttons, whole in notices
        for place, line in enumerate(text.replace(":\n", ": ").splitlines())
    ]


def _fewest(lines: Sequence[Notice]) -> list[Notice]:
    told = Notice(" · ".join(line.text for line in lines if line.tone not in _SIGNS), "accent")
    return [line for line in lines if line.tone in _SIGNS] + [told] * bool(told.text)


def _call_out(sheet: Sheet, notices: Sequence[Notice]) -> None:
    for text, tone, buttons, _ in notices:
        if text:
            controls.callout(sheet, text, tone, buttons, "strong" if tone == "danger" else "body")
    sheet.y -= sheet.gap if sheet.y else 0


class Buttons(Bar):
    def compose(self, sheet: Sheet) -> None:
        """The last ones leave their keys to a tooltip, rather than take a second row."""
        pills = list(self._pills)
        for place in reversed(range(len(pills))):
            if (
                sum(controls.pill_width(sheet, pill) + sheet.gap + 1 for pill in pills)
                > sheet.width + sheet.gap
            ):
                pills[place] = pills[place]._replace(keys="", tip=pills[place].keys)
        sheet.y = 2
        controls.pills(sheet, pills)


class Keyword(_Readout):
    _chain: Chain | None = None

    def say(self, chain: Chain) -> None:
        self._chain = chain
        self._say(f"{chain.code} {chain.title}", chain.added)

    def compose(self, sheet: Sheet) -> None:
        if chain := self._chain:
            code, title = (
                " + ".join((chain.code, *chain.added)),
                "" if chain.title == chain.code else chain.title,
            )
            if sheet.face("question").width(code) > sheet.width // 2:  # The additions follow the title.
                code, title = chain.code, title + "".join(f" +\u00a0{name}" for name in chain.added)
            left = sheet.line(0, 0, code, "question", room=sheet.width * 2 // 3) + 2 * sheet.gap
            name = title.strip()
            style: Style = "option" if sheet.face("option").width(name) <= sheet.width - left else "small"
            large = sheet.face("question").height
            one_line = sheet.face(style).width(name) <= sheet.width - left
            top = (large - sheet.face(style).height) * 3 // 4 * one_line
            sheet.y = max(large, top + sheet.text(left, top, name, style))


class RadioText(_Readout):
    _whole_by = ""
    small = False
    hint = "Alarmiert wird über Funk oder Telefon"

    def say(self, text: str, whole_by: str = "", small: bool = False) -> None:
        """With `whole_by`, the keys that show all of it, it takes one line."""
        self._whole_by, self.small = whole_by, small
        self._say(text, whole_by, small)

    def height_of(self, text: str, whole_by: str, width: int, small: bool) -> int:
        sheet = Sheet(self.font(), width - 2 * MARGIN)
        self._box(sheet, text, whole_by, small)
        return sheet.y if text else 0

    def compose(self, sheet: Sheet) -> None:
        self._box(sheet, self.text(), self._whole_by, self.small)

    def _box(self, sheet: Sheet, text: str, whole_by: str, small: bool) -> None:
        style: Style = "small" if small else "body"
        pad = sheet.gap if small else 2 * sheet.gap
        room, hint = sheet.width - 2 * pad, self.hint
        if whole_by:
            text, hint = sheet.face(style).cut(text, room - pad), f"{whole_by} zeigt alles"
        sheet.line(pad, pad // 2, f"FUNKTEXT · {hint}", "caption", "accent")
        sheet.y = pad // 2 + sheet.face("caption").height + 1
        sheet.y += sheet.text(pad, sheet.y, text, style, room=room) + pad // 2 + 1
        sheet.box(QRect(0, 0, sheet.width, sheet.y), "accent_surface", under=0)

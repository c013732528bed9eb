"""A few lines for the caller, and the way into the guidance where the call has one."""

from PySide6.QtCore import Qt, Signal

from core.guidance.model import TEMPLATE, Guidance
from ui.call import controls
from ui.call.canvas import Canvas
from ui.call.commands import Do
from ui.call.controls import Pill
from ui.call.sheet import Sheet


class AdviceBox(Canvas):
    guidance_wanted = Signal()

    def __init__(self) -> None:
        super().__init__("Hinweis an den Anrufer", most_lines=16)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._lines: tuple[str, ...] = ()
        self._title, self._standing = "", TEMPLATE

    def show_lines(self, lines: tuple[str, ...], guidance: Guidance | None = None) -> None:
        """A guidance stands in place of `lines`, with the step that it begins with."""
        self._lines = (guidance.steps[0].say,) if guidance else lines
        self._title, self._standing = (guidance.title, guidance.standing) if guidance else ("", TEMPLATE)
        if self.refresh(self._lines, self._title, self._standing):
            spoken = filter(None, (self._title, *self._lines, self._standing))
            self.setAccessibleDescription("\n".join(spoken) if self._lines else "")

    def compose(self, sheet: Sheet) -> None:
        if not self._lines:
            return
        sheet.heading("Anrufer anleiten" if self._title else "Hinweis an den Anrufer")
        if self._title:
            begin = Pill("guide", self._title, self.guidance_wanted.emit, look="primary", keys=Do.GUIDE.hint)
            controls.pills(sheet, [begin])
        for line in self._lines:
            sheet.line(0, sheet.y, "•", ink="accent")
            sheet.y += sheet.text(3 * sheet.gap, sheet.y, line, "small" if sheet.is_narrow else "body") + 2
        sheet.paragraph(self._standing, "key", "muted")

"""A row of buttons or chips that is as high as it needs to be."""

from collections.abc import Sequence

from PySide6.QtCore import Qt

from ui.call import controls
from ui.call.canvas import Canvas
from ui.call.controls import Pill
from ui.call.sheet import Sheet


class Bar(Canvas):
    def __init__(self, name: str, least_rows: int = 0) -> None:
        """`least_rows` keeps what lies below from jumping while the row fills."""
        super().__init__(name, most_lines=10)
        self._least_rows = least_rows
        self._pills: Sequence[Pill] = ()

    def show_pills(self, pills: Sequence[Pill]) -> None:
        """A pill's key must tell what it does, since its actions are not compared."""
        self._pills = pills
        if self.refresh([(pill.key, pill.text, pill.look, pill.tip) for pill in pills]):
            self.setAccessibleDescription(", ".join(pill.text for pill in pills))
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus if pills else Qt.FocusPolicy.NoFocus)

    def compose(self, sheet: Sheet) -> None:
        sheet.y = 2
        controls.pills(sheet, self._pills)
        sheet.y = max(sheet.y, 2 + self._least_rows * (sheet.em + 3 * sheet.gap))

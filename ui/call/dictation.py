"""Dictated words in the report, and the line that names those in doubt."""

from core.speech.transcript import Transcript
from ui.call import controls
from ui.call.canvas import Canvas
from ui.call.controls import Pill
from ui.call.sheet import Sheet
from ui.call.view import CallView

_NAMED = 5


class Dictation(Canvas):
    def __init__(self, view: CallView, keys: str) -> None:
        """`keys` confirm the words."""
        super().__init__("Diktat", most_lines=6)
        self._view, self._keys, self._text = view, keys, ""
        self.hide()
        view.doubts_changed.connect(self._show)

    def insert(self, transcript: Transcript) -> None:
        """At the cursor, as one step to undo. It replaces no selected text."""
        report = self._view.report
        cursor = report.textCursor()
        cursor.setPosition(cursor.selectionEnd())
        report.setTextCursor(cursor)
        document, at = report.document(), cursor.position()
        before, after = (
            " " * bool(document.characterAt(place).strip("\0").strip()) for place in (at - 1, at)
        )
        cursor.beginEditBlock()
        report.insert(before + transcript.text.strip() + after)
        cursor.endEditBlock()
        self._view.change(self._view.call.after_dictation(transcript.doubted))

    def confirm(self) -> None:
        if self._view.call.doubted:
            self._view.change(self._view.call.confirmed())
        else:
            self._view.session.notify("Kein diktiertes Wort ist unsicher.")

    def compose(self, sheet: Sheet) -> None:
        if self._text:
            controls.callout(
                sheet, self._text, "warning", [Pill("ok", "Stimmt", self.confirm, keys=self._keys)]
            )

    def _show(self) -> None:
        doubted = self._view.call.doubted
        words = [f"„{word}“" + f" (oder „{other}“)" * bool(other) for word, other in doubted[:_NAMED]]
        text = "Diktiert. Bitte prüfen: " + ", ".join(words) + " …" * (len(doubted) > _NAMED) if words else ""
        if text != self._text:
            self._text = text
            self.setAccessibleDescription(text)
            self.setVisible(bool(text))
            self.refresh(text)

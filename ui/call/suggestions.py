"""The keywords that fit the report, or the catalog by group while there is nothing to go by."""

from functools import partial

from PySide6.QtCore import QRect, Qt, Signal

from core.call.assessment import Assessment
from core.call.listing import groups
from core.call.readers_text import sides
from core.catalog.model import Entry
from core.chain.text import heading
from ui.call import controls
from ui.call.canvas import Canvas
from ui.call.commands import Do
from ui.call.sheet import Sheet, Spot


class SuggestionList(Canvas):
    """The report field moves its cursor, so it takes no focus of its own."""

    chosen = Signal(str)
    pages_kept = 8

    def __init__(self) -> None:
        super().__init__("Stichworte")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._assessment: Assessment | None = None
        self._hints = True
        self._open_group: str | None = None

    def show_assessment(self, assessment: Assessment | None, hints: bool = True) -> None:
        self._assessment, self._hints = assessment, hints
        if assessment is None:
            self.refresh(None)
            return
        listed = [(found.id, found.weak) for found in assessment.suggestions]
        readings = sides(assessment) if assessment.rival else ()
        state = (
            readings,
            assessment.keyword,
            assessment.standing,
            assessment.notices,
            [vote.keyword for vote in assessment.precedents.listed],
            self._browses(assessment),
        )
        if self.refresh(assessment.catalog, listed, state, hints, self._open_group):
            names = (heading(found.entry.code, found.entry.title) for found in assessment.suggestions[:5])
            rivalry = [f"Zwei Lesarten: {' oder '.join(readings)}"] * bool(readings)
            self.setAccessibleDescription("\n".join((*assessment.notices, *rivalry, *names)))

    def rest(self) -> None:
        """Takes the cursor away, so that Enter chooses nothing by accident."""
        if self.cursor_key:
            self.move_to(None)
        self.scroll_to_top()

    def step(self, by: int, rows: bool = False) -> None:
        if by < 0 and (not self.spots() or self.current() in (None, self.spots()[0])):
            self.rest()
        else:
            super().step(by)

    def current_entry(self) -> str | None:
        kind, _, name = (self.cursor_key or "").partition(" ")
        return name if kind == "entry" and self.current() else None

    def shows_cursor(self) -> bool:
        return True

    def compose(self, sheet: Sheet) -> None:
        assessment = self._assessment
        if assessment is None:
            return
        for notice in assessment.notices:
            controls.callout(sheet, notice, "warning")
        if self._browses(assessment):
            self._draw_groups(sheet, assessment)
        elif assessment.suggestions:
            paired = self._draw_readings(sheet, assessment) if assessment.rival else ()
            sheet.heading("Weitere Stichworte" if paired else "Stichworte   ↓ ↑ Enter")
            for found in (found for found in assessment.suggestions if found.id not in paired):
                self._draw_entry(sheet, assessment, found.entry, found.weak)
        elif not self._hints:
            keys = Do.PICK_KEYWORD.hint
            sheet.paragraph(
                f"Kein Kürzel und kein Titel passt dazu. {keys} sucht getrennt von der Meldung.", ink="muted"
            )

    def _browses(self, assessment: Assessment) -> bool:
        return not assessment.suggestions and not assessment.call.report.strip()

    def _draw_groups(self, sheet: Sheet, assessment: Assessment) -> None:
        sheet.heading("Katalog   ↓ ↑ Enter")
        for name, entries in groups(assessment.catalog).items():
            rect, opened = (
                QRect(0, sheet.y, sheet.width, sheet.em + 2 * sheet.gap + 2),
                name == self._open_group,
            )
            y, count = sheet.y + sheet.gap + 1, str(len(entries))
            right = sheet.width - sheet.face("body").width(count) - sheet.gap
            sheet.line(sheet.gap, y, "▾" if opened else "▸", ink="muted")
            sheet.line(
                sheet.em + sheet.gap, y, name, "strong" if opened else "body", room=right - 2 * sheet.em
            )
            sheet.line(right, y, count, ink="muted")
            sheet.spots.append(
                Spot(f"group {name}", rect, f"{name}, {count} Einträge", partial(self._fold, name))
            )
            sheet.y += rect.height()
            for entry in entries if opened else ():
                self._draw_entry(sheet, assessment, entry, weak=False)

    def _draw_readings(self, sheet: Sheet, assessment: Assessment) -> tuple[str, ...]:
        """The proposal and its rival side by side. Returns their ids."""
        assert assessment.keyword and assessment.rival
        sheet.heading("Zwei Lesarten   ↓ ↑ Enter")
        keywords, pad, top = (assessment.keyword, assessment.rival.keyword), 2 * sheet.gap, sheet.y
        width, under, bottom = (sheet.width - pad) // 2, len(sheet.strokes), top
        entries = [assessment.catalog.entries[keyword] for keyword in keywords]
        readings = list(zip(entries, sides(assessment), strict=True))
        for place, (entry, side) in enumerate(readings):
            x, y, room = place * (width + pad) + pad, top + sheet.gap + 1, width - 2 * pad
            y += sheet.text(x, y, f"{'oder ' * place}{side}?", "guess", "warning", room)
            y += sheet.text(x, y, entry.code, "strong", room=room)
            title = sheet.face("small").shortened(entry.title, 4 * room) * (entry.title != entry.code)
            y += sheet.text(x, y, title, "small", room=room)
            bottom = max(bottom, y + sheet.gap + 1)
        for place, (entry, side) in enumerate(readings):
            rect = QRect(place * (width + pad), top, width, bottom - top)
            sheet.box(rect, "" if place else "warning_surface", "muted", dashed=True, under=under)
            name = f"{heading(entry.code, entry.title)}, falls {side}"
            sheet.spots.append(
                Spot(f"entry {entry.id}", rect, name, partial(self.chosen.emit, entry.id), tip=name)
            )
        sheet.y = bottom + 1
        return keywords

    def _draw_entry(self, sheet: Sheet, assessment: Assessment, entry: Entry, weak: bool) -> None:
        leading, pad, top = entry.id == assessment.keyword, 2 * sheet.gap, sheet.y
        tag = "Modul" if entry.kind == "module" else ""
        if leading:
            tag = {"chosen": "✓ gewählt", "weak": "? unsicher"}.get(assessment.standing, "Vorschlag")
        if not assessment.call.chosen and any(
            vote.keyword == entry.id for vote in assessment.precedents.listed
        ):
            tag = " · ".join(filter(None, ("eigenes Beispiel", tag)))
        faint = weak and not (leading and assessment.call.chosen)
        title = "" if entry.title == entry.code else entry.title
        right = sheet.width - pad - (sheet.face("small").width(tag) + pad if tag else 0)
        code_end = pad + sheet.face("body" if faint else "strong").width(entry.code) + pad
        one_line = code_end + sheet.face("body").width(title) <= right or not title
        rect = QRect(0, top, sheet.width, sheet.em * (1 if one_line else 2) + pad + 2)
        if leading:
            sheet.box(rect, "" if faint else "accent_surface", "muted" if faint else "", dashed=faint)
        y, ink = top + sheet.gap + 1, "muted" if faint else "text"
        sheet.line(pad, y, entry.code, "body" if faint else "strong", room=right - pad)
        if one_line:
            sheet.line(code_end, y, title, ink=ink)
        else:
            sheet.line(pad, y + sheet.em, title, ink=ink, room=sheet.width - 2 * pad)
        sheet.line(right + pad, y + 1, tag, "small", "accent" if leading and not faint else "muted")
        name = heading(entry.code, entry.title)
        tip = "\n".join(filter(None, (name, entry.description, ", ".join(entry.examples[:12]))))
        act = partial(self.chosen.emit, entry.id)
        sheet.spots.append(
            Spot(f"entry {entry.id}", rect, f"{name} {tag}", act, tip=tip if self._hints else name)
        )
        sheet.y += rect.height() + 1

    def _fold(self, group: str) -> None:
        self._open_group = None if group == self._open_group else group
        self.cursor_key = f"group {group}"
        self.show_assessment(self._assessment, self._hints)
        self.move_to(self.current())

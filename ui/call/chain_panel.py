"""The Kette pane: the chain of a live call, with what can be done to it."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRect, Signal

from core.call import steps
from core.call.alarm_text import WEAK_NOTICE, warnings
from core.call.assessment import Assessment
from core.call.keeping import is_overruled
from core.catalog.model import Catalog
from core.chain.model import Chain
from core.chain.text import STATUS_NAMES, items_text, reinforcement_lines
from ui.call import chain_view, controls
from ui.call.canvas import Canvas
from ui.call.commands import Centre, Do
from ui.call.controls import Pill
from ui.call.sheet import Sheet
from ui.shell.commands import Command

if TYPE_CHECKING:
    from core.places.model import Site

FAILED = "Nach einem Fehler ist keine Kette gültig. Ihre Eingaben sind erhalten."


class ChainPanel(Canvas):
    requested = Signal(object)  # a Command of Operations
    retry_wanted = Signal()
    example_wanted = Signal()
    addition_wanted = Signal(str)
    addition_removed = Signal(int)
    switched = Signal(str, bool)
    pages_kept = 8

    def __init__(self) -> None:
        super().__init__("Einsatzmittelkette")
        self._assessment: Assessment | None = None
        self._hints = True
        self.keeps_examples = False  # only where the calls are real
        self.site: Site | None = None  # the object at the place
        self._head: object = None  # when the top of the page changes, it is scrolled into view

    def show_assessment(self, assessment: Assessment | None, hints: bool = True) -> None:
        """None stands for a failure."""
        self._assessment, self._hints = assessment, hints
        if assessment is None:
            self.refresh(None)
            self.setAccessibleDescription(FAILED)
            return
        chain, call = assessment.chain, assessment.call
        overruled = (assessment.keyword, self._proposal(assessment), self._may_keep(assessment))
        standing = (assessment.standing, overruled, call.raised, call.added, call.alarmed, self.site)
        if self.refresh(
            assessment.catalog, chain, assessment.gaps, assessment.reinforcement, standing, hints
        ):
            spoken = chain_view.describe(chain, warnings(assessment)) if chain else "Kein Stichwort"
            self.setAccessibleDescription("\n".join((spoken, *_site_lines(self.site))))
            head = (chain and chain.id, assessment.gaps, call.alarmed)
            if head != self._head:
                self._head = head
                self.scroll_to_top()

    def compose(self, sheet: Sheet) -> None:
        sheet.y, assessment = 2, self._assessment
        if assessment is None:
            again = Pill("again", "Neu auswerten", self.retry_wanted.emit)
            controls.callout(sheet, FAILED, "danger", [again], "strong")
            return
        chain, call, catalog = assessment.chain, assessment.call, assessment.catalog
        if chain is None:
            self._draw_empty(sheet, assessment)
            return
        self._draw_standing(sheet, assessment)
        chain_view.draw_keyword(sheet, chain, "muted" if assessment.standing == "weak" else "text")
        controls.pills(sheet, self._additions(chain))
        first = steps.recommended(assessment)
        for place, gap in enumerate(assessment.gaps):
            buttons = [self._add(f"gap {place}", name, name == first) for name in gap.add]
            controls.callout(sheet, gap.text, "danger", buttons, "strong")
        if catalog.superseded:
            controls.callout(sheet, catalog.status, "warning", style="small")
        chain_view.draw_plans(sheet, chain)
        _draw_site(sheet, self.site)
        more, heading = assessment.reinforcement, STATUS_NAMES["alarm"]
        if more and call.alarmed:
            changed = more.items or chain.id != more.since
            if changed:
                chain_view.draw_reinforcement(sheet, more)
            heading = "Ganze Kette" if changed else "Alarmiert"
        elif more:
            for line in reinforcement_lines(more):
                sheet.paragraph(line, "small", "accent")
        chain_view.draw_units(sheet, chain, self.switched.emit, heading)
        if chain.offers and self._hints:
            sheet.heading("Der Katalog bietet an")
            controls.pills(sheet, (self._add("offer", name) for name in chain.offers))
        chain_view.draw_notes(sheet, chain, [catalog.status] * catalog.superseded)
        _draw_source(sheet, catalog)

    def _draw_empty(self, sheet: Sheet, assessment: Assessment) -> None:
        sheet.y = 0
        sheet.paragraph("Noch kein Stichwort", "question", "muted")
        advice = "Tippen Sie die Meldung oder beantworten Sie die Abfrage. Die Kette erscheint sofort."
        sheet.paragraph(advice if self._hints else "Wählen Sie das Stichwort selbst.", ink="muted")
        controls.pills(sheet, [self._command(Do.PICK_KEYWORD, "Stichwort wählen")])
        for gap in assessment.gaps:
            controls.callout(sheet, gap.text, "danger", style="strong")
        _draw_site(sheet, self.site)
        if sent := assessment.call.alarmed:
            alarmed = items_text(item for item in sent.items if item.status == "alarm")
            sheet.paragraph(f"Schon alarmiert ({sent.code}): {alarmed}")
        if assessment.catalog.superseded:
            controls.callout(sheet, assessment.catalog.status, "warning", style="small")
        _draw_source(sheet, assessment.catalog)

    def _draw_standing(self, sheet: Sheet, assessment: Assessment) -> None:
        call = assessment.call
        text, tone = {"chosen": ("Ihre Wahl", "accent"), "weak": (f"? {WEAK_NOTICE}", "warning")}.get(
            assessment.standing, ("Vorschlag", "accent")
        )
        badges = [(text, tone)]
        if call.raised:
            badges.append((f"↑ erhöht von {assessment.keyword}", "accent"))
        if call.alarmed:
            badges.append((f"✓ {call.alarmed.code} alarmiert", "good"))
        tools = [self._command(Do.EXPLAIN, "Warum?")] * self._hints + [
            self._command(Do.COPY_ALARM_TEXT, "Kopieren")
        ]
        top, right = (
            sheet.y,
            sheet.width - sum(controls.pill_width(sheet, tool) + sheet.gap + 1 for tool in tools),
        )
        controls.pills(sheet, tools, max(right + sheet.gap, 0))
        x, face, height = 0, sheet.face("caption"), sheet.em + 2 * sheet.gap
        for text, tone in badges:
            width = min(face.width(text) + 4 * sheet.gap, sheet.width)
            if x + width > right:
                x, top, right = 0, sheet.y, sheet.width
                sheet.y += height + sheet.gap
            sheet.box(QRect(x, top, width, height), f"{tone}_surface")
            sheet.line(x + 2 * sheet.gap, top + (height - face.height) // 2, text, "caption", tone)
            x += width + sheet.gap
        offers = []
        if proposal := self._proposal(assessment):
            offers.append(self._command(Do.BACK_TO_PROPOSAL, f"Zurück zum Vorschlag {proposal}"))
        if self._may_keep(assessment):
            keep = Centre.KEEP_EXAMPLE
            offers.append(Pill(keep.text, keep.text, self.example_wanted.emit, keys=keep.hint))
        controls.pills(sheet, offers)

    def _may_keep(self, assessment: Assessment) -> bool:
        return self.keeps_examples and is_overruled(assessment)

    def _proposal(self, assessment: Assessment) -> str:
        """What the dispatcher's choice overrules."""
        overruled = self._hints and assessment.call.chosen and assessment.suggestions
        return assessment.suggestions[0].id if overruled else ""

    def _additions(self, chain: Chain) -> Iterator[Pill]:
        for place, name in enumerate(chain.added):
            remove = partial(self.addition_removed.emit, place)
            yield Pill(f"added {place}", f"+ {name}", remove=remove, look="fact")

    def _add(self, group: str, name: str, first: bool = False) -> Pill:
        entry = self._assessment.catalog.entries.get(name) if self._assessment else None
        keys = Do.ADD_RECOMMENDED.hint if first else ""
        act = partial(self.addition_wanted.emit, name)
        return Pill(f"{group} {name}", f"+ {name}", act, keys=keys, tip=entry.title if entry else "")

    def _command(self, command: Command, text: str) -> Pill:
        return Pill(command.text, text, partial(self.requested.emit, command), keys=command.hint)


def _site_lines(site: "Site | None") -> tuple[str, ...]:
    return (site.name + f" ({site.kind})" * bool(site.kind), *site.notes) if site else ()


def _draw_site(sheet: Sheet, site: "Site | None") -> None:
    if site:
        name, *notes = _site_lines(site)
        sheet.paragraph(f"Objekt: {name}", "strong")
        if site.hazards:
            controls.callout(sheet, notes.pop(0), "warning")
        if notes:
            sheet.paragraph(" · ".join(notes), "small")


def _draw_source(sheet: Sheet, catalog: Catalog) -> None:
    sheet.heading("Katalog")
    parts = (catalog.title or catalog.name, catalog.edition, "" if catalog.superseded else catalog.status)
    sheet.paragraph(" · ".join(filter(None, parts)), "small", "muted")

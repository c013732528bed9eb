"""The commands for an incident's chain. A dialog acts on the incident that it was opened for."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from core.call.listing import Pick
from core.catalog.model import Catalog
from core.errors import UserError
from core.incidents import revision
from core.incidents.intake import keyword_choices
from core.incidents.model import Incident
from core.incidents.place_texts import suggestion_text
from core.seats import kinds
from ui.call.picker import Picker
from ui.dispatch.commands import Do
from ui.dispatch.desk import Desk


class ChainActions:
    def __init__(self, desk: Desk, parent: QWidget) -> None:
        self._desk, self._parent, self._session = desk, parent, desk.session

    def escalate(self) -> None:
        self._revise("escalate")

    def deescalate(self) -> None:
        self._revise("deescalate")

    def request_recommended(self) -> None:
        if name := self._desk.recommended():
            self._revise("request", name)
        else:
            self._session.notify("Es ist keine Ergänzung empfohlen.")

    def withdraw_request(self) -> None:
        if added := self._desk.incident().chain.added:
            self._revise("withdraw_request", added[-1])
        else:
            self._session.notify("Es ist nichts nachgefordert.")

    def reassess(self) -> None:
        catalog, incident = self._desk.catalog(), self._desk.incident()

        def take(keyword: str, _typed: str) -> None:
            self._apply(incident, ("reassess", (keyword,)))

        self.pick_keyword(catalog, "Umbewerten", take)

    def take_suggestion(self) -> None:
        if suggestion_text(incident := self._desk.incident()):
            self._revise("reassess", incident.place.suggests)
        else:
            self._session.notify("Das Objekt legt kein anderes Stichwort nahe.")

    def pick_keyword(self, catalog: Catalog, title: str, take: Callable[[str, str], object]) -> None:
        """`take` gets the keyword and what was typed."""
        picker = Picker(
            self._parent,
            title,
            "Meldung, Stichwort oder Kürzel",
            lambda typed: keyword_choices(catalog, typed, self._session.own_words),
            lambda keyword: take(keyword, picker.query.text()),
        )
        picker.open()

    def request(self) -> None:
        catalog, incident = self._desk.catalog(), self._desk.incident()
        changes: dict[str, revision.Change] = {}

        def search(typed: str) -> list[Pick]:
            found = revision.choices(self._desk.seat.view, catalog, incident, typed)
            changes.update({pick.id: change for pick, change in found.items()})
            return list(found)

        prompt = "Modul, Fahrzeug oder Bedingung"
        Picker(
            self._parent, "Nachfordern", prompt, search, lambda key: self._apply(incident, changes[key])
        ).open()

    def _revise(self, how: str, *details: str) -> None:
        """As in Notruf, a step that does not apply says why in the status bar."""
        desk = self._desk
        if desk.news.has("heading"):
            self._session.notify(
                f"Das Stichwort wurde eben geändert. Bestätigen Sie das mit {Do.ACKNOWLEDGE.hint}."
            )
            return
        try:
            self._apply(desk.incident(), (how, details))
        except UserError as refusal:
            self._session.notify(str(refusal))

    def _apply(self, incident: Incident, change: revision.Change) -> None:
        how, details = change
        named = next((one for one in details if isinstance(one, str)), "")
        said = self._desk.do(
            kinds.revise, incident, how=how, details=details, shown=incident.heading, typed=named
        )
        self._desk.refill(incident)
        self._session.notify(said)

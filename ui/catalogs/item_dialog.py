"""The form for one line of a chain."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.authoring.chains.unit_names import UnitNames
from core.catalog.model import Catalog, Item, Status
from core.chain.text import STATUS_NAMES
from core.errors import UserError, not_found
from ui.catalogs.forms import FormDialog, Line, choice, number, tick

_UNLESS_PRESENT = "unless_present"
_WHEN = "when:"


def use_of(catalog: Catalog, item: Item) -> str:
    return _uses(catalog)[_use_key(item)]


def _uses(catalog: Catalog) -> dict[str, str]:
    conditions = {_WHEN + key: f"Wenn: {condition.text}" for key, condition in catalog.conditions.items()}
    return {**STATUS_NAMES, _UNLESS_PRESENT: "Sofern noch nicht da", **conditions}


def _use_key(item: Item) -> str:
    return (
        _WHEN + item.condition if item.condition else _UNLESS_PRESENT if item.unless_present else item.status
    )


class ItemDialog(FormDialog):
    def __init__(self, parent: QWidget, catalog: Catalog, item: Item, take: Callable[[Item], object]) -> None:
        super().__init__(parent, "Einsatzmittel der Kette")
        self._catalog, self._item = catalog, item
        self.name = self.add("Einsatzmittel oder Modul", Line(item.resource))
        self.name.offer((*catalog.units, *catalog.entries, *catalog.scales))
        self.call_sign = tick("ist ein Funkrufname", item.call_sign)
        self.form.addRow("", self.call_sign)
        self.station = self.add("Von Wache", Line(item.station, "leer: von der nächsten"))
        self.others = self.add("Ersatzweise", Line("; ".join(item.alternatives), "etwa MZF; KTW"))
        self.low = self.add("Anzahl", number(item.min if item.counted else -1, 999, -1, "ohne Zahl"))
        self.high = self.add(
            "Höchstens", number((item.max or 0) * (item.max != item.min), 999, 0, "wie Anzahl")
        )
        self.open_ended = tick("nach oben offen", item.max is None)
        self.form.addRow("", self.open_ended)
        self.detail = self.add("Zusatz", Line(item.detail, "etwa mit Sondersignal"))
        self.use = self.add("Wann", choice(_uses(catalog), _use_key(item)))
        for field in (self.station, self.low, self.high, self.open_ended):
            field.setDisabled(item.call_sign)
            self.call_sign.toggled.connect(field.setDisabled)
        self.ask(lambda: take(self._entered()))

    def _entered(self) -> Item:
        catalog, typed, use = self._catalog, self.name.text().strip(), self.use.currentData()
        status: Status = use if use in STATUS_NAMES else "alarm"
        condition = use.removeprefix(_WHEN) if use.startswith(_WHEN) else ""
        used = Item(typed, status=status, condition=condition)
        is_entry = typed not in catalog.units and (typed in catalog.entries or typed in catalog.scales)
        if not self.call_sign.isChecked() and (
            is_entry or (self._item.reference and typed == self._item.resource)
        ):
            return replace(used, reference=True)
        others = tuple(filter(None, map(str.strip, self.others.text().split(";"))))
        used = replace(used, detail=self.detail.text().strip(), unless_present=use == _UNLESS_PRESENT)
        if self.call_sign.isChecked():
            if not typed:
                raise UserError("Nennen Sie den Funkrufnamen.")
            return replace(used, alternatives=others, counted=False, call_sign=True)
        return self._counted(replace(used, station=self.station.text().strip()), others)

    def _counted(self, item: Item, others: tuple[str, ...]) -> Item:
        low = self.low.value() if self.low.value() >= 0 else 1
        high = None if self.open_ended.isChecked() else self.high.value() or low
        if high is not None and high < low:
            raise UserError("„Höchstens“ liegt unter der Anzahl.")
        name, model = self._unit(item.resource) if item.unit_names else (item.resource, "")
        return replace(
            item,
            resource=name,
            alternatives=tuple(self._unit(other)[0] for other in others),
            min=low,
            max=high,
            counted=self.low.value() >= 0 or high != low,
            detail="; ".join(filter(None, (model, item.detail))),
        )

    def _unit(self, typed: str) -> tuple[str, str]:
        found = UnitNames(self._catalog.units).usual(typed)
        if found is None:
            error = not_found("Das Einsatzmittel", typed, self._catalog.units)
            raise UserError(f"{error} Ein neues legen Sie unter „Bausteine“ an.")
        return found

"""The page for plans by zone, object and time. Built-in catalogs can have them too."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from core.authoring.plans.centre import Centre, load_centre
from core.authoring.plans.check import Finding, all_plans, findings, plan_name
from core.authoring.plans.rows import PlanRows
from core.authoring.plans.table import checked_count, export_plans, plan_table
from core.catalog.model import UNREAD, Plan
from core.plans.storage import delete_plans, save_plans
from core.text import german_number
from ui.catalogs.commands import Do
from ui.catalogs.editor import Editor
from ui.catalogs.forms import row_of
from ui.catalogs.page import Filter, Page
from ui.catalogs.plan_dialog import PlanDialog
from ui.catalogs.plan_import import ask_to_import
from ui.catalogs.plan_trial import PlanTrial
from ui.catalogs.state_choice import StateChoice
from ui.shell import widgets
from ui.shell.commands import Acts
from ui.shell.mapping import READABLE, map_table
from ui.shell.table import RowsView
from ui.shell.tasks import run_with_progress

_NONE_YET = (
    "Noch keine Pläne. Ein Plan ergänzt oder ersetzt die Kette eines Stichworts in einem Bereich, an einem "
    "Objekt oder zu einer Zeit. Der Katalog selbst bleibt dabei unverändert."
)
_MARKS = {"tie": "⚠ Gleichstand", "unknown": "⚠ Unbekanntes", "drops": "⚠ lässt etwas weg"}
_QUICK = 300  # plans that are checked without a progress window


class PlansPage(Page):
    SHOWS_OWN_DATA = True

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._reader = PlanRows(self.catalog, Centre())
        self._plans: list[Plan] = []
        self._cells: list[tuple[str, ...]] = []
        self._findings: dict[int, list[Finding]] = {}  # by id() of the plan
        self._listing = False
        self.summary, self.detail = widgets.label(wrap=True), widgets.label(wrap=True)
        self.detail.setMinimumHeight(self.fontMetrics().lineSpacing() * 3)
        self.rows = RowsView("Pläne", ["Stichwort", "Bereich, Objekt", "Zeit", "Befund", "Plan"])
        self.filter = Filter(self.rows, "Pläne suchen")
        self.state = StateChoice(editor.session)
        top = row_of(self.filter, widgets.label("Feiertage:"), self.state, stretch=False)
        top.setStretch(0, 1)
        self._for_one = [
            widgets.button(text, act)
            for text, act in (
                ("Ändern …", self.edit),
                ("Doppeln …", self.duplicate),
                ("Löschen …", self.delete),
            )
        ]
        self._export = widgets.button("Als Tabelle …", self.export_plans)
        new, read = widgets.button("Neu …", self.new), widgets.button("Pläne einlesen …", self.import_plans)
        buttons = row_of(new, *self._for_one, read, self._export)
        self.trial = PlanTrial(editor)
        self.lay_out(((self.summary, top, self.rows, self.detail, buttons), 8), ((self.trial,), 5))
        self.setFocusProxy(self.rows)
        self.filter.textChanged.connect(self._list)
        self.rows.activated.connect(self.edit)
        self.rows.selectionModel().currentRowChanged.connect(self._chosen)
        editor.session.store_changed.connect(self.outdate)

    def acts(self) -> Acts:
        return {
            Do.NEW: self.new,
            Do.EDIT: self.edit,
            Do.DUPLICATE: self.duplicate,
            Do.DELETE: self.delete,
            Do.TRY_OUT: self.try_out,
            Do.IMPORT_PLANS: self.import_plans,
            Do.EXPORT_PLANS: self.export_plans,
        }

    @property
    def plan(self) -> Plan | None:
        at = self.rows.current_key()
        return None if at is None else self._plans[at]

    def fill(self) -> None:
        catalog, before = self.catalog, self.plan
        if catalog.id != self._reader.catalog.id:
            before = None
            self.trial.keyword.clear()
        self._reader = reader = PlanRows(catalog, load_centre(self.editor.session.store))
        order = {key: at for at, key in enumerate(catalog.entries)}
        plans = sorted(all_plans(catalog), key=lambda it: (order.get(it.keyword, -1), it.object, it.zone))

        def work(_: object) -> tuple[list[Finding], list[str]]:
            return findings(catalog, reader.centre), [reader.effects.write(plan) for plan in plans]

        done = (
            work(None)
            if len(plans) <= _QUICK
            else run_with_progress(self, "Die Pläne werden geprüft …", work)
        )
        found, texts = done or ([], ["…"] * len(plans))
        self._findings = {}
        for finding in found:
            self._findings.setdefault(id(finding.plan), []).append(finding)
        self._plans, self._cells = plans, list(map(self._row, plans, texts))
        self.state.fill()
        self.trial.use(reader.centre)
        self._list()
        if before:
            self._select(before)

    def new(self) -> None:
        PlanDialog(self, self._reader, {}, None, partial(self._save, None))

    def edit(self) -> None:
        if plan := self.plan:
            PlanDialog(self, self._reader, self._reader.write(plan), plan, partial(self._save, plan))

    def duplicate(self) -> None:
        if plan := self.plan:
            PlanDialog(self, self._reader, self._reader.write(plan), None, partial(self._save, None))

    def delete(self) -> None:
        plan, session = self.plan, self.editor.session
        if plan and widgets.confirm(self, f"Den {plan_name(plan)} löschen?", "Löschen"):
            if plan.id:
                delete_plans(session.store, self.catalog.id, [plan.id])
                session.announce_change()
                session.notify(f"Gelöscht: {plan_name(plan)}")
            else:
                self._change_catalog(f"{plan_name(plan)} gelöscht", plan, [])

    def try_out(self) -> None:
        self.trial.setFocus()
        self.trial.keyword.selectAll()

    def import_plans(self) -> None:
        if path := widgets.file_to_open(self, "Pläne einlesen", READABLE):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        map_table(self, path, plan_table(), partial(ask_to_import, self, self.editor, self._reader.centre))

    def export_plans(self) -> None:
        catalog, filters = self.catalog, "Excel-Tabelle (*.xlsx);;CSV-Tabelle (*.csv)"
        if path := widgets.file_to_save(self, "Pläne speichern", f"Pläne {catalog.name}", filters):
            count = export_plans(catalog, self._reader.centre, path)
            self.editor.session.notify(f"Gespeichert: {path.name}. Pläne: {german_number(count)}.")

    def _save(self, old: Plan | None, plans: list[Plan]) -> None:
        session, catalog = self.editor.session, self._reader.catalog
        checked_count([*(one for one in all_plans(catalog) if one != old), *plans])
        if old and not old.id:
            self._change_catalog(plan_name(plans[0]), old, plans)
        else:
            first = replace(plans[0], id=old.id, demo=old.demo) if old else plans[0]
            save_plans(session.store, catalog.id, [first, *plans[1:]])
            session.announce_change()
            session.notify(f"Gespeichert: {plan_name(first)}")
        self.filter.clear()
        self._select(plans[0])
        self._chosen()

    def _change_catalog(self, text: str, old: Plan, new: Sequence[Plan]) -> None:
        """A plan that came with an imported list is part of its catalog."""
        plans = [plan for one in self.catalog.plans for plan in (new if one == old else [one])]
        self.editor.change(text, replace(self.catalog, plans=tuple(plans)))

    def _select(self, plan: Plan) -> None:
        same = [at for at, one in enumerate(self._plans) if one.scope == plan.scope]
        self._listing = True
        self.rows.select(
            next((at for at in same if self._plans[at].items == plan.items), same[0]) if same else None
        )
        self._listing = False

    def _row(self, plan: Plan, effect: str) -> tuple[str, ...]:
        marks = [_MARKS[finding.kind] for finding in self._findings.get(id(plan), ())]
        place = ", ".join(filter(None, (plan.object, plan.zone))) or "überall"
        return (
            plan.keyword,
            place,
            plan.time or "immer",
            marks[0] if marks else "",
            effect.replace("\n", "; "),
        )

    def _list(self) -> None:
        keys = [at for at, cells in enumerate(self._cells) if self.filter.accepts(*cells)]
        self._listing = True
        self.rows.set_rows([self._cells[at] for at in keys], keys)
        self.rows.setColumnHidden(3, not self._findings)
        if self.plan is None:
            self.rows.selectRow(0)
        self._listing = False
        tied = sum(any(one.kind == "tie" for one in found) for found in self._findings.values())
        summary = (
            f"Pläne: {german_number(len(self._plans))}. Es gilt der genaueste: Objekt vor Bereich vor Zeit."
        )
        summary += f" ⚠ Im Gleichstand: {tied}." * bool(tied)
        self.summary.setText(summary if self._plans else _NONE_YET)
        self._export.setEnabled(bool(self._plans))
        self._chosen(keep_trial=bool(self.trial.keyword.text()))

    def _chosen(self, *_: object, keep_trial: bool = False) -> None:
        """What the planner has typed into the trial stays until they choose another plan."""
        plan, lines = self.plan, list[str]()
        if plan:
            origin = "Demo" if plan.demo else "" if plan.id else "Mit dem Katalog eingelesen"
            said = (self._cells[self.rows.current_key()][-1], origin, plan.note.partition(UNREAD)[0])
            lines = [". ".join(filter(None, said))]
            lines += [f"⚠ {finding.text}" for finding in self._findings.get(id(plan), ())[:3]]
            if not (keep_trial or self._listing):
                self.trial.show_case(plan)
        self.detail.setText("\n".join(lines))
        for button in self._for_one:
            button.setEnabled(plan is not None)

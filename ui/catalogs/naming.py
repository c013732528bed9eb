"""Asks what a catalog is called: a new one, a copy, an imported one, or the one that is shown."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from core.authoring.editing.changes import copy_of, empty_catalog, free_id, with_heading
from core.catalog.model import Catalog
from core.store import backups
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, Line, Lines, choice
from ui.shell import widgets
from ui.shell.session import Session

_COMBINE = {"sum": "Module kommen hinzu", "max": "Was schon in der Kette ist, zählt mit"}


def ask_for_new(parent: QWidget, editor: Editor, original: Catalog | None, done: Callable[[], None]) -> None:
    """A copy of `original`, or else an empty catalog."""
    dialog = FormDialog(parent, "Kopie anlegen" if original else "Leerer Katalog", "Anlegen")
    field = dialog.add("Name", Line(f"{original.name} (Kopie)" if original else "", "etwa Leitstelle Nord"))
    field.selectAll()

    def take() -> None:
        make = partial(copy_of, original) if original else empty_catalog
        editor.add(with_heading(make(_free_id(editor.session, field.text()), field.text()), field.text()))
        done()

    dialog.ask(take)


def ask_for_heading(parent: QWidget, editor: Editor) -> None:
    editor.require_own()
    old = editor.catalog
    dialog = FormDialog(parent, "Name und Stand")
    name, edition = dialog.add("Name", Line(old.name)), dialog.add("Stand", Line(old.edition))
    title, status = dialog.add("Titel", Line(old.title)), dialog.add("Gültigkeit", Line(old.status))
    combine = dialog.add("Ergänzungen", choice(_COMBINE, old.combine))
    remarks = dialog.add("Hinweise", Lines(4, "einer je Zeile"))
    remarks.setText("\n".join(old.remarks))

    def take() -> None:
        changed = replace(
            with_heading(editor.catalog, name.text()),
            edition=edition.text().strip(),
            title=title.text().strip(),
            status=status.text().strip(),
            superseded=old.superseded and status.text() == old.status,
            combine=combine.currentData(),
            remarks=tuple(filter(None, map(str.strip, remarks.text().split("\n")))),
        )
        editor.change("Name und Stand", changed)

    dialog.ask(take)


def placed(parent: QWidget, session: Session, imported: Catalog) -> Catalog | None:
    """With the id and the name to store it under. None if the planner cancels."""
    name = imported.name
    namesakes = [info for info in session.library.catalogs() if info.name == name]
    own = next((info for info in namesakes if not info.built_in), None)
    answer = widgets.choose(parent, f"„{name}“ gibt es schon.", ["Beide behalten", "Ersetzen"]) if own else 0
    if answer is None:
        return None
    if own and answer:
        backups.make(session.local.folder, session.now())
        return replace(imported, id=own.id)
    dated = f"{name} ({session.now().astimezone():%d.%m.%Y %H:%M})"
    return replace(imported, id=_free_id(session, name), name=dated if namesakes else name)


def _free_id(session: Session, name: str) -> str:
    return free_id(name, [info.id for info in session.library.catalogs()])

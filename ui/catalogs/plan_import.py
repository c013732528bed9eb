"""Shows what was read from a table of plans, before any is stored."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.authoring.plans.centre import Centre
from core.authoring.plans.table import read_plans, store_import
from core.tables import Source
from core.text import german_number
from ui.catalogs.editor import Editor
from ui.catalogs.forms import FormDialog, text_box
from ui.shell import widgets
from ui.shell.storing import write_in_thread
from ui.shell.tasks import run_with_progress


def ask_to_import(parent: QWidget, editor: Editor, centre: Centre, source: Source) -> None:
    catalog, session = editor.catalog, editor.session
    read = run_with_progress(
        parent, "Die Pläne werden geprüft …", lambda _: read_plans(source, catalog, centre)
    )
    if read is None:
        return
    dialog = FormDialog(parent, f"Pläne einlesen: {source.name}")
    dialog.setMinimumWidth(760)
    dialog.add("Gelesene Pläne", widgets.label(german_number(len(read.plans))))
    notes = dialog.add("Hinweise", text_box("Hinweise", 14))
    notes.setText("\n".join(read.warnings) or "Keine.")

    def take() -> None:
        write = partial(store_import, catalog_id=catalog.id, read=read)
        write_in_thread(parent, session, "Die Pläne werden gespeichert …", write)
        session.notify(f"Pläne eingelesen: {german_number(len(read.plans))}.")

    dialog.ask(take)

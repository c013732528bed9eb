import pytest
from PySide6.QtCore import Qt

from core.incidents import district
from ui.dispatch.commands import Do
from ui.dispatch.dialogs import FormDialog
from ui.dispatch.fleet_editor import FleetEditor
from ui.dispatch.places_editor import PlacesEditor


@pytest.fixture
def opened(window, session):
    district.load_demo(session.store, session.now())
    session.announce_change()

    def by(command, kind):
        window.show_workspace("dispatch").commands[command].trigger()
        return window.findChild(kind)

    return by


@pytest.mark.parametrize("editor", [(Do.EDIT_FLEET, FleetEditor), (Do.EDIT_PLACES, PlacesEditor)])
def test_enter_opens_a_row_s_form_and_does_not_save_it_at_once(qtbot, opened, editor):
    dialog = opened(*editor)
    qtbot.keyClick(dialog.tabs.currentWidget(), Qt.Key.Key_Return)
    form = dialog.findChild(FormDialog)
    assert form.isVisible()
    form.reject()
    dialog.reject()


def test_an_object_s_hazards_stand_in_full_below_the_list(opened):
    dialog = opened(Do.EDIT_PLACES, PlacesEditor)
    site = max(dialog.rows.keys, key=lambda one: len(one.hazards))
    dialog.rows.select(site)
    assert f"Gefahren: {site.hazards}" in dialog.notes.toPlainText()
    dialog.reject()

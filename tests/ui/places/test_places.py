import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.catalog.model import Item, Plan
from core.places import storage
from core.places.model import StreetRow
from core.places.search import find_in_report
from core.plans.storage import load_plans, save_plans
from tests.places.district import HOME, ROWS, SITES, map_places
from ui.dispatch.places_editor import PlacesEditor
from ui.dispatch.places_form import RecordForm
from ui.places.field import LocationField
from ui.shell import widgets
from ui.shell.session import Session

Key = Qt.Key


def fill(session):
    storage.replace_map(session.store, map_places())
    storage.save_streets(session.store, ROWS)
    storage.save_sites(session.store, SITES)
    session.announce_change()


def shown(qtbot, widget):
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


@pytest.fixture
def plain(qtbot, session):
    window, field = QWidget(), LocationField(session)
    qtbot.addWidget(window)
    column = QVBoxLayout(window)
    column.addWidget(field)
    column.addStretch()
    window.resize(800, 400)
    shown(qtbot, window)
    field.setFocus()
    yield field
    window.close()


@pytest.fixture
def field(qtbot, session, plain):
    with qtbot.waitSignal(plain.source.changed):
        fill(session)
    return plain


def offer(field, report):
    field.offer(find_in_report(field.source.gazetteer, report))


def test_without_places_it_is_a_plain_line(qtbot, plain):
    qtbot.keyClicks(plain.line, "Lindenweg 2")
    with qtbot.waitSignal(plain.finished):
        qtbot.keyClick(plain.line, Key.Key_Return)
    assert (plain.text(), plain.match) == ("Lindenweg 2", None)
    assert not (plain.note.isVisible() or plain.choices.isVisible())


def test_the_chosen_one_of_two_zones_outlasts_a_change_of_the_lists(qtbot, session, plain):
    rows = [StreetRow("Grenzweg", "1-9", "Musterstadt", zone=zone) for zone in ("Mitte", "Oberdorf")]
    storage.save_streets(session.store, rows)
    session.announce_change()
    plain.source.wait()
    qtbot.keyClicks(plain.line, "Grenzweg 3")
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        qtbot.keyClick(plain.line, key)
    assert plain.place.zone == "Oberdorf"
    with qtbot.waitSignal(plain.source.changed):
        storage.save_sites(session.store, SITES)
        session.announce_change()
    assert plain.place.zone == "Oberdorf"


def test_text_typed_before_the_places_arrive_is_found_then(qtbot, session, plain):
    qtbot.keyClicks(plain.line, "lindenweg 2")
    with qtbot.waitSignal(plain.match_changed):
        fill(session)
    assert (plain.text(), plain.place.object) == ("lindenweg 2", HOME)
    assert "Haus Lindenhof (Pflegeheim) · Bereich Mitte" in plain.note.text()
    assert plain.note.credits


def test_enter_does_not_choose_between_villages(qtbot, field):
    qtbot.keyClicks(field.line, "hauptstr 5, 2. OG")
    qtbot.keyClick(field.line, Key.Key_Return)
    assert (field.text(), field.place) == ("hauptstr 5, 2. OG", None)
    assert "Nordheide, Wiesengrund" in field.note.text()
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        qtbot.keyClick(field.line, key)
    assert (field.text(), field.place.weak) == ("Hauptstraße 5, Wiesengrund, 2. OG", False)
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        qtbot.keyClick(field.line, key)
    assert field.text() == "Hauptstraße 5, Nordheide, 2. OG"


def test_a_completed_street_waits_for_its_number(qtbot, field):
    qtbot.keyClicks(field.line, "bahnh")
    with qtbot.assertNotEmitted(field.finished):
        qtbot.keyClick(field.line, Key.Key_Return)
    qtbot.keyClicks(field.line, " 7")
    assert field.text() == field.place.text == "Bahnhofstraße 7, Musterstadt"


def test_the_open_list_takes_escape_and_leaves_other_keys_to_the_window(qtbot, field):
    pressed = []
    for key in ("F9", "Esc"):
        QShortcut(QKeySequence(key), field.window()).activated.connect(lambda key=key: pressed.append(key))
    qtbot.keyClicks(field.line, "haupt")
    for key in (Key.Key_F9, Key.Key_Escape):
        qtbot.keyClick(field.line, key)
    assert (pressed, field.choices.isVisible()) == (["F9"], False)


def test_a_sure_offer_follows_the_report_until_the_user_types(qtbot, field):
    offer(field, "Brand im Lindenweg 1")
    offer(field, "Brand im Lindenweg 14")
    assert field.text() == "Lindenweg 14, Musterstadt"
    assert "Aus der Meldung" in field.note.text()
    field.line.selectAll()
    qtbot.keyClick(field.line, Key.Key_Delete)
    offer(field, "Brand im Lindenweg 14, Keller")
    assert field.text() == ""
    qtbot.keyClicks(field.line, "Bahnhofstr 3")
    offer(field, "Brand im Lindenweg 14")
    assert field.text() == "Bahnhofstr 3"
    assert "anderen Ort" in field.note.text()


def test_a_doubtful_offer_waits_to_be_chosen(qtbot, field):
    offer(field, "Rauchsäule, Anrufer kommt aus Seeblick")
    assert (field.text(), field.place) == ("", None)
    assert "Anrufer" in field.note.text()
    for key in (Key.Key_Down, Key.Key_Return):
        qtbot.keyClick(field.line, key)
    assert field.text() == field.place.text == "Seeblick"


def test_a_seat_gets_what_another_imports_on_the_server(qtbot, german_app, server_url, tmp_path):
    one, other = (Session(tmp_path / name, server=server_url) for name in "ab")
    try:
        field = LocationField(other)
        qtbot.addWidget(field)
        other.resume()
        field.set_text("Lindenweg 2")
        fill(one)
        qtbot.waitUntil(lambda: bool(field.place and field.place.object == HOME), timeout=15_000)
    finally:
        one.close()
        other.close()


@pytest.fixture
def editor(qtbot, session):
    fill(session)
    made = shown(qtbot, PlacesEditor(session))
    yield made
    made.close()


def test_a_row_is_added_only_when_it_is_readable(qtbot, session, editor):
    editor.add()
    form = editor.findChild(RecordForm)
    for role, text in {"street": "<b>Feldweg", "numbers": "9-1", "zone": "Mitte"}.items():
        form.inputs[role].setText(text)
    form.accept()
    assert "nicht lesbar" in form.fault.text()
    form.inputs["numbers"].setText("1-9")
    form.accept()
    assert editor.rows.current_key() == storage.load_streets(session.store)[-1]
    assert editor.rows.current_key().street == "<b>Feldweg"


def test_only_what_the_search_shows_is_deleted(qtbot, session, editor, monkeypatch):
    monkeypatch.setattr(widgets, "confirm", lambda *_: True)
    qtbot.keyClicks(editor.search, "anger")
    editor.rows.selectAll()
    qtbot.keyClick(editor.rows, Key.Key_Delete)
    assert [row.street for row in storage.load_streets(session.store)] == [row.street for row in ROWS[2:]]


def test_a_proposal_is_accepted(session, editor):
    editor.tabs.setCurrentIndex(2)
    editor.take.click()
    assert [editor.tabs.tabText(at) for at in (1, 2)] == ["Objekte (3)", "Vorschläge der Karte (0)"]
    assert storage.load_sites(session.store)[-1].name == "Grundschule Nordheide"


def test_plans_follow_a_renamed_object(session, editor):
    save_plans(session.store, "he", [Plan("F 2", object=HOME.name, adds=True, items=(Item("TLF"),))])
    editor.tabs.setCurrentIndex(1)
    editor.rows.select(HOME)
    editor.change()
    form = editor.findChild(RecordForm)
    form.inputs["name"].setText("Stift Lindenhof")
    form.accept()
    assert [plan.object for plan in load_plans(session.store, "he")] == ["Stift Lindenhof"]

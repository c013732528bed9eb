"""Two windows, by keyboard."""

import sqlite3
from contextlib import closing

import pytest

from core.call.state import Call
from core.errors import UserError
from core.incidents import journal, storage
from core.seats import kinds
from core.store import settings
from scripts import kill_test
from ui.shell import printing, widgets
from ui.shell.session import Session


class Place:
    def __init__(self, session, window, keys):
        self.session, self.window, self.keys = session, window, keys
        self.space = window.show_workspace("dispatch")
        self.desk = self.space.desk

    def open(self, keyword, report=""):
        self.space.take_call(Call(report, chosen=keyword), "Altstadt")
        self.session.settle()

    def notices(self):
        self.session.settle()
        return self.space.pane.notices.text()


@pytest.fixture
def places(german_app, data_dir, either_url, open_window, keyboard):
    made = []
    for _ in range(2):
        session = Session(data_dir, server=either_url)
        session.select_catalog("he")
        session.remember("dispatch.map", False)
        window = open_window(session)
        made.append(Place(session, window, keyboard(window)))
    made[0].keys.press("Ctrl+Shift+L")
    made[1].session.settle()
    yield made
    for place in made:
        place.session.close()


def test_an_incident_that_is_closed_elsewhere_stays_and_keeps_what_was_typed(places):
    a, b = places
    a.open("R 1")
    a.open("F 1")
    b.session.settle()
    b.keys.select(1)
    b.session.settle()
    a.keys.select(1)
    a.keys.press("F4")
    a.keys.type("Frau Meier", "F2")
    assert a.space.pane.hint.text() == f"Auch geöffnet: {b.session.author}"
    b.keys.press("Ctrl+W")
    a.desk.type_into({"location": "Markt"})
    a.desk._fields._saver.stop()
    b.keys.press("Return")
    assert "war „offen“, jetzt „abgeschlossen“" in a.notices()
    a.keys.type(" 1", "F8")
    a.desk.save_typed()
    assert (a.desk.current.id, "Einsatzort: Markt" in a.notices()) == (1, True)
    a.keys.select(2)
    a.session.settle()
    a.session.settle()
    other = storage.load_incident(a.session.store, 2)
    assert (other.location, other.units) == ("Altstadt", ())
    unsent = "Nicht abgeschickter Eintrag: Frau Meier · Einsatzort: Markt 1"
    assert journal.entries(a.session.store, 1)[-1].text == unsent
    assert "Meier" not in str(settings.texts(a.session.local))


@pytest.mark.parametrize(("choice", "recorded"), [("Neuen Stand", []), ("Bisherigen", ["6/83-1"])])
def test_f8_stops_when_the_proposal_has_changed_since_it_was_read_out(places, choice, recorded):
    a, b = places
    a.open("R 1")
    b.open("R 1")
    b.keys.press("F8")
    change = "Vorschlag: war „Rettung Demo 6/83-1“, jetzt „Rettung Demo 6/83-2“"
    assert change in a.notices()
    a.keys.focus()
    asked = a.keys.answer_next_box(choice)
    a.keys.press("F8")
    assert (change in asked[0], change in a.notices(), "KONFLIKT" in b.notices()) == (
        True,
        False,
        bool(recorded),
    )
    assert [unit.call_sign[-6:] for unit in storage.load_incident(a.session.store, 1).units] == recorded
    a.keys.press("F8", "Ctrl+B")
    assert ([unit.call_sign[-6:] for unit in a.desk.current.active], a.desk.current.conflicts) == (
        ["6/83-2"],
        (),
    )


def test_drafts_belong_to_a_seat_and_entries_name_it(places, open_window, data_dir, either_url, monkeypatch):
    a, b = places
    a.open("R 1")
    a.keys.press("F4")
    a.keys.type("Entwurf", "Ctrl+1")
    a.keys.type("keller brennt")
    a.window.workspace("call").may_close()
    b.keys.press("Ctrl+1", "Ctrl+N", "Ctrl+2", "Ctrl+Alt+A")
    b.keys.type("mk", "Tab")
    b.keys.type("Funk", "Return", "F4")
    b.keys.type("Lage", "Return")
    pages = []
    monkeypatch.setattr(printing, "print_document", lambda _, document: pages.append(document))
    b.keys.press("Ctrl+J")
    assert ("Funk (mk)" in pages[0].title, "Funk (mk)" in pages[0].html) == (True, True)
    assert b.window.workspace("call").view.call == Call()
    a.session.close()
    a.session = Session(data_dir, server=either_url)
    again = open_window(a.session)
    assert again.workspace("call").view.call.report == "keller brennt"
    assert again.show_workspace("dispatch").pane.details.entry.text() == "Entwurf"


def test_under_a_lock_keys_touch_no_file_and_all_is_saved_after_it(keys, space, session, qtbot):
    keys.patient = False
    with closing(sqlite3.connect(session.store.path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        space.take_call(Call(chosen="R 1"))
        keys.type("Lindenweg 4, Musterstadt", "F8", "F3")
        keys.type("6/83-1 3", "Return")
        assert (space.desk.current.saved, bool(space.desk.current.units[0].left_at)) == (False, True)
    qtbot.waitUntil(lambda: space.desk.current.id == 1 and not space.desk.seat.outbox.waiting())
    assert (storage.load_incident(session.store, 1).location, space.pane.notices.text()) == (
        "Lindenweg 4, Musterstadt",
        "",
    )


def test_a_named_seat_opens_once(german_app, data_dir):
    with closing(Session(data_dir, seat="Nord")), pytest.raises(UserError, match="schon in einem anderen"):
        Session(data_dir, seat="nord")


def test_the_server_dialog_tests_the_address_and_stores_no_password(
    keys, session, cluster, monkeypatch, tmp_path
):
    plain = cluster.url().replace(f":{cluster.password}", "")
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))
    keys.press("Ctrl+Alt+V")
    dialog = keys.focus().window()
    for url, cause in ((cluster.url(), "nicht gespeichert"), (plain, "Passwort fehlt")):
        dialog.url.setText(url)
        keys.press("Return")
        assert (cause in dialog.fault.text(), settings.get(session.local, "server")) == (True, None)
    (tmp_path / "pgpass").touch(0o600)
    (tmp_path / "pgpass").write_text(f"*:*:*:*:{cluster.password}")
    keys.press("Return")
    assert settings.get(session.local, "server") == plain


def test_a_seat_whose_server_is_gone_for_good_can_name_its_successor(
    german_app, data_dir, open_window, keyboard, cluster, monkeypatch
):
    link = kill_test.Link(cluster.port)
    link.cut()
    monkeypatch.setenv("PGPASSWORD", cluster.password)
    successor = cluster.url().replace(f":{cluster.password}", "")
    with closing(Session(data_dir, server=successor.replace(str(cluster.port), str(link.port)))) as session:
        keys = keyboard(open_window(session))
        session.do(kinds.note, None, typed="Wartet")
        keys.press("Ctrl+Alt+V")
        asked = []
        monkeypatch.setattr(widgets, "confirm", lambda _, question, __: asked.append(question) or True)
        keys.type(successor, "Return")
        assert asked[0].startswith("Wartende Schritte: 1. Sie gehen an diesen Server.")
        assert (settings.get(session.local, "server"), len(session.outbox.waiting())) == (successor, 1)
    link.close()

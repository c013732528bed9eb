"""Place, map, guidance and dictation in an incident, by keyboard."""

from datetime import timedelta

from core.call.state import Call
from core.maps.storage import set_position
from core.speech.transcript import Doubt, Transcript
from ui.maps.link import map_link
from ui.maps.supply import map_supply
from ui.shell import printing


def stations(space):
    return [pick.vehicle.station for pick in space.desk.proposal.picks]


def test_a_doubt_stops_f8_and_stays_until_it_is_settled(keys, space):
    space.take_call(Call(chosen="H 1"))
    keys.type("Hauptstraße 5, Hinterhaus", "Tab")
    assert ("ORT UNSICHER" in space.pane.notices.text(), space.queue.table.shown[0].state) == (
        True,
        "Ort unsicher",
    )
    keys.answer_next_box("Ort klären")
    keys.press("F8", "Down", "Return")
    incident = space.desk.current
    assert (incident.location, incident.zone) == ("Hauptstraße 5, Wiesengrund, Hinterhaus", "Wiesengrund")
    assert (incident.units, space.pane.notices.text(), stations(space)) == ((), "", ["Wiesengrund"])


def test_f8_records_nothing_but_what_was_on_screen(keys, space):
    space.take_call(Call(chosen="H 1"))
    keys.type("Seepromenade 8")
    space.desk.type_location("Forststraße 2")
    space.desk._fields._pause.stop()
    space.desk._fields._saver.stop()
    told = keys.answer_next_box("OK")
    space.units.alarm()
    assert ("Noch ist nichts eingetragen" in told[0], space.desk.current.units) == (True, ())
    shown = stations(space)
    space.units.alarm()
    assert [unit.station for unit in space.desk.current.units] == shown
    assert shown[0] == "Waldwinkel"


def test_an_object_shows_its_notes_names_its_keyword_and_is_on_the_depesche(keys, space, monkeypatch):
    space.take_call(Call("Es brennt in einem Zimmer"))
    plain = space.desk.current.chain.id
    keys.type("Lindenweg 2, Musterstadt", "Tab")
    assert "Sauerstofflager im Keller" in space.pane.notices.text()
    assert (space.desk.current.chain.id, "Wegen des Objekts" in space.pane.notices.text()) == (plain, True)
    keys.press("Alt+F")
    assert (space.desk.current.chain.id != plain, "Wegen des" in space.pane.notices.text()) == (True, False)
    printed = []
    monkeypatch.setattr(printing, "print_document", lambda _, document: printed.append(document.html))
    keys.press("Ctrl+P")
    assert all(part in printed[0] for part in ("Schlüsseldepot: Links", "<img", "Löschwasser"))


def test_a_call_brings_its_contact_and_guidance_and_goes_on(keys, space, session):
    earlier = (session.now() - timedelta(seconds=40)).replace(microsecond=0)
    call = Call("Mann bewusstlos", chosen="R 1")
    ref = space.take_call(
        call, "Lindenweg 4, Musterstadt", "Frau Ott", "0000 77", given=[(earlier, "Seitenlage")]
    )
    keys.type("a", "Backspace", "Tab", "F8")
    assert space.desk.current.location == "Lindenweg 4, Musterstadt"
    space.note_guidance(ref, "Drücken")
    guided = [(entry.at == earlier, entry.text) for entry in space.desk.entries if "Anleitung" in entry.text]
    assert guided == [(True, "Anleitung: Seitenlage"), (False, "Anleitung: Drücken")]
    keys.press("F2", "End")
    keys.type(", Hof", "Tab")
    later = Call("Mann bewusstlos, atmet nicht mehr", chosen="R 2")
    space.update_call(ref, later, "Lindenweg 4, Musterstadt", "Frau Ott", "0000 78")
    session.settle()
    incident = space.desk.current
    assert (incident.chain.id, incident.report, incident.conflicts) == ("R 2", later.report, ())
    assert (incident.location, incident.phone) == ("Lindenweg 4, Musterstadt, Hof", "0000 78")
    assert "NEF" in [pick.vehicle.type for pick in space.desk.proposal.picks]


def test_guidance_opens_from_an_incident_and_writes_into_it(keys, space):
    space.take_call(Call("Mann bewusstlos, atmet nicht"), "Altstadt")
    keys.press("F12")
    space.take_call(Call(chosen="H 1"), "Altstadt")
    keys.press("Return", "Escape")
    assert not any("Anleitung" in entry.text for entry in space.desk.entries)
    space.desk.select_ref(next(one.ref for one in space.desk.incidents if one.id == 1))
    assert any(entry.text.startswith("Anleitung: Reanimation") for entry in space.desk.entries)


def test_the_map_shows_by_itself_only_where_there_is_one_and_sets_a_place(keys, window, session, qtbot):
    space = window.show_workspace("dispatch")
    space.take_call(Call(chosen="H 1"), "Irgendwo 3")
    assert (space.map.isVisible(), space.pane.notices.text().count("\n")) == (False, 0)
    keys.press("Ctrl+Shift+L")
    qtbot.waitUntil(space.map.isVisible)
    map_link(session).place_chosen.emit(space.desk.locator.finder().matches("Seepromenade 8")[0])
    assert (space.desk.current.zone, stations(space)) == ("Seeblick", ["Seeblick"])
    keys.press("Ctrl+Shift+K")
    assert not space.map.isVisible()


def test_a_station_that_is_moved_changes_the_estimate_and_that_is_marked(keys, space, session, qtbot):
    def drop_zones(store):
        with store.transaction() as db:
            db.execute("DELETE FROM zones")

    space.desk.write(drop_zones)
    space.take_call(Call(chosen="H 1"), "Seepromenade 8, Seeblick")
    assert (stations(space), "geschätzter Fahrzeit" in space.pane.notices.text()) == (["Seeblick"], True)
    spot = space.desk.current.place.spot
    map_supply(session).write(space, lambda store: set_position(store, "Nordheide", spot))
    qtbot.waitUntil(lambda: stations(space) == ["Nordheide"])
    assert "Inzwischen geändert" in space.pane.notices.text()


def test_dictation_waits_in_the_entry_line_and_is_marked(keys, space):
    space.take_call(Call(chosen="F 1"), "Altstadt")
    keys.focus()
    heard = Transcript("Feuer aus, Lüfter läuft", (Doubt((11, 17), ""),))
    assert space.listener().take(heard)
    details, count = space.pane.details, len(space.desk.entries)
    assert (details.entry.text(), details.heard.text()) == (heard.text, "Diktiert. Bitte prüfen: Lüfter")
    keys.press("Return")
    assert [entry.text for entry in space.desk.entries[count:]] == [f"Diktiert: {heard.text}"]
    listener = space.listener()
    space.take_call(Call(chosen="R 1"), "Altstadt")
    assert (listener.take(heard), details.entry.text(), details.heard.isVisible()) == (False, "", False)


def test_the_depesche_names_the_address_behind_an_alarm_number(keys, space, monkeypatch):
    space.take_call(Call("BMA", chosen="F BMA"), "BMA 1001")
    printed = []
    monkeypatch.setattr(printing, "print_document", lambda _, document: printed.append(document.html))
    keys.press("Ctrl+P")
    assert "Einsatzort: Haus Lindenhof, Lindenweg 2, Musterstadt" in printed[0]

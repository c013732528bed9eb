import re
from dataclasses import replace

import pytest

from core.catalog.builtin import builtin_catalog, builtin_catalogs
from core.chain.resolve import resolve
from core.fleet.proposal import Edits, propose
from core.fleet.storage import load_fleet
from core.incidents.callers import mentions, without_numbers
from core.incidents.texts import radio_text


@pytest.mark.parametrize(
    "spellings",
    [
        ("Müller", "Mueller", "MÜLLER", "Mu\u0308ller"),
        ("Weiß", "Weiss"),
        ("Öztürk", "Oeztuerk"),
        ("René", "Rene"),
    ],
)
def test_a_name_is_found_in_each_of_its_spellings(spellings):
    for known in spellings:
        found = mentions([f"Frau {known}"], [], [])
        assert {found.sub("X", f"Frau {one}, Müllerstraße") for one in spellings} == {"Frau X, Müllerstraße"}


def test_a_number_is_found_in_each_of_its_spellings():
    spellings = ("0171 555123", "+49 171 555123", "0049171/555-123", "+49 (0) 171 55 51 23", "(0171) 555123")
    for known in (*spellings, "0661 4711 oder 0171 555123"):
        found = mentions([], [known], [])
        assert {found.sub("X", f"unter {one}, 3 Mann") for one in spellings} == {"unter X, 3 Mann"}


@pytest.mark.parametrize(
    ("typed", "spoken"),
    [
        ("Baum auf Straße, Rückruf 0171 555123", "Baum auf Straße"),
        ("Keller voll (Tel. +49 661/12345), 30 cm", "Keller voll, 30 cm"),
        ("Anruferin (+49 (0)6151 123456) wartet", "Anruferin wartet"),
        ("Brennt. Rückrufnummer: 0661 12345. Kind drin", "Brennt. Kind drin"),
        ("Sturz, erreichbar unter 0160-99887766, blutet", "Sturz, blutet"),
        ("Sturz 0661 12345 2 Verletzte", "Sturz 2 Verletzte"),
        ("Sturz, Tel 48151", "Sturz"),
        ("Sturz 774411 im Bad", "Sturz im Bad"),
        *((same, same) for same in ["seit 01.03.2026 08:15, B 27 km 14,05, 30000 l, UN 1203, 01067 Dresden"]),
    ],
)
def test_the_radio_gets_no_number_to_ring(typed, spoken):
    assert without_numbers(typed, "77 44 11") == spoken


def test_the_radio_text_leaves_the_number_out_wherever_it_was_typed(shift):
    number = shift.open("R 1", report="Sturz, Tel. 0171 555123", location="Markt 1 0171/555123")
    assert "Einsatzort Markt 1, Altstadt. Sturz. Einsatznummer" in radio_text(shift.incident(number), None)


@pytest.mark.parametrize("either_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize("catalog", [info.id for info in builtin_catalogs()])
def test_no_keyword_puts_broken_text_into_the_journal(shift, catalog):
    whole, opened = load_fleet(shift.store), builtin_catalog(catalog)
    by_hand = Edits(tuple(shift.vehicle(name).id for name in ("1/46", "1/24", "1/11")))
    texts = set()
    for entry in opened.entries:
        chain = resolve(opened, entry)
        for fleet, edits in ((whole, by_hand), (replace(whole, vehicles=whole.vehicles[:7]), None)):
            proposal = propose(fleet, chain, whole.zones[0], edits=edits)
            texts |= {pick.reason for pick in proposal.picks} | set(map(str, proposal.missing))
    broken = re.compile(r"\s[;,)]|\s$|\s\s|\(\)|None|(?:^|\s)(?:0|-\d+) \w|(?:für|als|bringt)(?:$|[;,])")
    assert len(texts) > 10
    assert [text for text in texts if re.match(r"[2-9] (Trupp|Staffel|Gruppe|Zug)( \(|$)", text)] == []
    assert list(filter(broken.search, texts)) == []

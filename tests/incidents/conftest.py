from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from core.call.assessment import assess
from core.call.state import Call
from core.catalog.builtin import builtin_catalog
from core.fleet.lookup import read_status_line
from core.fleet.storage import load_fleet
from core.incidents import actions, district, journal, storage, units
from core.incidents.intake import incident_from
from core.incidents.status import set_status
from core.store.sharing import SHARED


class Shift:
    """A dispatcher at a store with the demo district. Each step takes a minute."""

    def __init__(self, store):
        self.store, self.time = store, datetime(2026, 3, 1, 8, tzinfo=UTC)

    def now(self):
        self.time += timedelta(minutes=1)
        return self.time

    def open(self, keyword, catalog="he", report="", **fields):
        assessment = assess(builtin_catalog(catalog), Call(report, chosen=keyword))
        draft = incident_from(assessment, load_fleet(self.store), self.now())
        return actions.open_incident(self.store, replace(draft, **{"zone": "Altstadt", **fields}), self.time)

    def incident(self, number):
        return storage.load_incident(self.store, number)

    def proposal(self, number, edits=None):
        return units.proposal_for(load_fleet(self.store), self.incident(number), edits)

    def alarm(self, number, proposal=None):
        proposal = proposal or self.proposal(number)
        units.alarm(self.store, number, proposal.picks, proposal.missing, self.now())
        return [pick.vehicle.call_sign.split()[-1] for pick in proposal.picks]

    def vehicle(self, name):
        return read_status_line(load_fleet(self.store), f"{name} 1")[0]

    def status(self, *lines):
        for line in lines:
            vehicle, status = read_status_line(load_fleet(self.store), line)
            set_status(self.store, vehicle.id, status, self.now())

    def stored(self):
        """Every byte of the file, or every row of the server."""
        if self.store.path.is_file():
            return self.store.path.read_bytes()
        return repr([self.store.query(f"SELECT * FROM {table}") for table in SHARED]).encode()

    def journal(self, number):
        return [entry.full_text for entry in journal.entries(self.store, number)]


@pytest.fixture
def shift(shared):
    made = Shift(shared)
    district.load_demo(shared, made.now())
    return made

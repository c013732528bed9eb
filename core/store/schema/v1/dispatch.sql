-- A `key` is the spelling-blind form of a name. Times are UTC in ISO 8601.

CREATE TABLE stations (
    key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    phone TEXT NOT NULL DEFAULT '',
    demo INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE zones (
    key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    demo INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE station_orders (
    zone TEXT NOT NULL REFERENCES zones ON DELETE CASCADE ON UPDATE CASCADE,
    station TEXT NOT NULL REFERENCES stations ON DELETE CASCADE ON UPDATE CASCADE,
    rank INTEGER NOT NULL,
    PRIMARY KEY (zone, station)
) WITHOUT ROWID;
CREATE INDEX station_orders_by_station ON station_orders (station);

CREATE TABLE offices (
    key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    phone TEXT NOT NULL,
    note TEXT NOT NULL,
    demo INTEGER NOT NULL DEFAULT 0
);

-- The centre's own types, and its changes to standard ones.
CREATE TABLE vehicle_types (
    key TEXT PRIMARY KEY,
    record TEXT NOT NULL  -- JSON
);

CREATE TABLE vehicles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
    call_sign TEXT NOT NULL,
    type TEXT NOT NULL,
    station TEXT NOT NULL REFERENCES stations ON UPDATE CASCADE,
    aliases TEXT NOT NULL,    -- one a line
    equipment TEXT NOT NULL,  -- one a line
    crew INTEGER,             -- NULL follows the type
    water_l INTEGER,
    foam_l INTEGER,
    breathing_teams INTEGER,
    status INTEGER NOT NULL CHECK (status IN (1, 2, 3, 4, 6, 7, 8)),
    signal INTEGER CHECK (signal IN (0, 5, 9)),
    status_at TEXT,
    demo INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX vehicles_by_station ON vehicles (station);

-- Many incidents have the very same chain, so each is stored once.
CREATE TABLE chains (
    digest TEXT PRIMARY KEY,
    record TEXT NOT NULL  -- JSON
);

CREATE TABLE incidents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    opened_at TEXT NOT NULL,
    closed_at TEXT,
    chain TEXT NOT NULL REFERENCES chains,
    call TEXT NOT NULL,  -- JSON
    gaps TEXT NOT NULL,  -- one a line
    urgency INTEGER NOT NULL CHECK (urgency BETWEEN 1 AND 3),
    zone TEXT NOT NULL,
    location TEXT NOT NULL,
    caller TEXT NOT NULL,
    phone TEXT NOT NULL,
    report TEXT NOT NULL,
    demo INTEGER NOT NULL DEFAULT 0,
    erased INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX incidents_by_closing ON incidents (closed_at);
CREATE INDEX incidents_to_erase ON incidents (closed_at) WHERE erased = 0;

CREATE TABLE assignments (
    id INTEGER PRIMARY KEY,
    incident INTEGER NOT NULL REFERENCES incidents,
    vehicle INTEGER NOT NULL,  -- no reference: the record outlives the vehicle
    call_sign TEXT NOT NULL,
    type TEXT NOT NULL,
    station TEXT NOT NULL,
    reason TEXT NOT NULL,
    alarmed_at TEXT NOT NULL,
    left_at TEXT,
    arrived_at TEXT,
    released_at TEXT,
    counts INTEGER NOT NULL DEFAULT 1  -- toward the incident's chain
);
CREATE INDEX assignments_by_incident ON assignments (incident);
-- Whatever two instances do, a vehicle has one incident at a time.
CREATE UNIQUE INDEX one_incident_a_vehicle ON assignments (vehicle) WHERE released_at IS NULL;

CREATE TABLE checks (
    incident INTEGER NOT NULL REFERENCES incidents,
    name TEXT NOT NULL,
    done_at TEXT NOT NULL,
    PRIMARY KEY (incident, name)
) WITHOUT ROWID;

CREATE TABLE journal (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    incident INTEGER REFERENCES incidents,
    at TEXT NOT NULL,
    kind TEXT NOT NULL,
    text TEXT NOT NULL,
    typed TEXT NOT NULL DEFAULT '',  -- what a person typed; it may name a caller
    corrects INTEGER REFERENCES journal
);
CREATE INDEX journal_by_incident ON journal (incident);
CREATE INDEX journal_corrections ON journal (corrects) WHERE corrects IS NOT NULL;

CREATE TRIGGER journal_keeps_entries BEFORE DELETE ON journal
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER journal_keeps_facts BEFORE UPDATE OF id, incident, at, kind, text, corrects ON journal
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER journal_keeps_typed_text BEFORE UPDATE OF typed ON journal
WHEN NOT EXISTS (SELECT 1 FROM incidents WHERE id = OLD.incident AND erased AND closed_at IS NOT NULL)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

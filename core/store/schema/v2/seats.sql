-- Settings of the whole centre. Those in `settings` belong to one data folder.
CREATE TABLE centre_settings (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL  -- JSON
);
INSERT INTO centre_settings
SELECT key, value FROM settings WHERE key LIKE 'figures.%' OR key = 'dispatch.erase_after_days';

ALTER TABLE journal ADD COLUMN seat TEXT NOT NULL DEFAULT '';
ALTER TABLE journal ADD COLUMN initials TEXT NOT NULL DEFAULT '';

-- JSON: for each field, who typed in it last. Another seat may be the one that puts it into the journal.
ALTER TABLE incidents ADD COLUMN typists TEXT NOT NULL DEFAULT '{}';

-- What a step calls an incident by. A seat draws it before the store has given a number.
ALTER TABLE incidents ADD COLUMN ref INTEGER;
UPDATE incidents SET ref = id;
CREATE UNIQUE INDEX incidents_by_ref ON incidents (ref);

-- Every step that was applied, so that none is applied twice.
CREATE TABLE steps (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE
);

-- The steps of this data folder's seats that are not known to be safe in the shared store.
CREATE TABLE outbox (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    seat TEXT NOT NULL,
    for_server INTEGER NOT NULL,
    step TEXT NOT NULL,  -- JSON
    taken_by TEXT NOT NULL DEFAULT ''  -- the centre whose server has confirmed it
);

-- Shown with their incident until a dispatcher has dealt with them. The journal keeps them.
CREATE TABLE conflicts (
    incident INTEGER NOT NULL REFERENCES incidents,
    subject TEXT NOT NULL,
    at TEXT NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (incident, subject)
);

CREATE TABLE presence (
    window_id TEXT PRIMARY KEY,
    author TEXT NOT NULL,
    incident_ref INTEGER NOT NULL,
    seen_at TEXT NOT NULL
);

-- When each topic last changed. Triggers keep it: see core/store/sharing.py.
CREATE TABLE changes (
    topic TEXT NOT NULL,
    key INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    PRIMARY KEY (topic, key)
) WITHOUT ROWID;
CREATE INDEX changes_by_revision ON changes (revision);

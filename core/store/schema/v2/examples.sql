CREATE TABLE examples (
    id INTEGER PRIMARY KEY AUTOINCREMENT, -- never used twice, since users delete by it
    catalog TEXT NOT NULL,
    digest BLOB NOT NULL, -- of the report's spelling-blind form
    report TEXT NOT NULL,
    keyword TEXT NOT NULL,
    agreement REAL NOT NULL CHECK (agreement > 0 AND agreement <= 1), -- among a table's rows with this report
    origin TEXT NOT NULL CHECK (origin IN ('imported', 'kept')),
    at TEXT NOT NULL,
    UNIQUE (digest, catalog)
);

CREATE INDEX examples_by_catalog ON examples (catalog);

-- One row for each catalog that has examples. The stamp is drawn anew at each change.
CREATE TABLE example_sets (
    catalog TEXT PRIMARY KEY,
    stamp TEXT NOT NULL
);

-- Made from the examples up to last_example, and made again when it is missing or of another edition.
CREATE TABLE example_indexes (
    catalog TEXT PRIMARY KEY,
    edition INTEGER NOT NULL,
    last_example INTEGER NOT NULL,
    body BLOB NOT NULL
);

CREATE TABLE learners (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL
);

CREATE TABLE own_scenarios (
    id TEXT PRIMARY KEY,
    source TEXT NOT NULL  -- JSON
);

CREATE TABLE drills (
    id TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    catalog_name TEXT NOT NULL,
    exam INTEGER NOT NULL,
    calls INTEGER NOT NULL,
    source TEXT NOT NULL  -- JSON
);

-- One learner's go at one drill. It repeats what it needs of the drill, which may change or be deleted.
CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    learner TEXT NOT NULL REFERENCES learners ON DELETE CASCADE,
    drill TEXT NOT NULL,  -- empty for free practice
    title TEXT NOT NULL,
    catalog TEXT NOT NULL,
    catalog_name TEXT NOT NULL,
    edition TEXT NOT NULL,
    exam INTEGER NOT NULL,
    pass_mark INTEGER NOT NULL,
    calls INTEGER NOT NULL,
    started TEXT NOT NULL,
    finished INTEGER NOT NULL
);
CREATE INDEX runs_of_learner ON runs (learner);

CREATE TABLE open_runs (
    run TEXT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    state TEXT NOT NULL,  -- JSON, rewritten with each step
    drill TEXT NOT NULL  -- JSON
);

CREATE TABLE attempts (
    run TEXT NOT NULL REFERENCES runs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    at TEXT NOT NULL,
    scenario TEXT NOT NULL,
    title TEXT NOT NULL,
    expected TEXT NOT NULL,
    given TEXT NOT NULL,
    verdict TEXT NOT NULL,
    life_missed INTEGER NOT NULL,
    seconds REAL NOT NULL,
    score INTEGER NOT NULL,
    PRIMARY KEY (run, position)
) WITHOUT ROWID;

-- Apart from the attempts, so that a class opens without reading them.
CREATE TABLE debriefs (
    run TEXT NOT NULL,
    position INTEGER NOT NULL,
    record TEXT NOT NULL,  -- JSON; its chains are digests
    PRIMARY KEY (run, position),
    FOREIGN KEY (run, position) REFERENCES attempts ON DELETE CASCADE
);

-- Chains as they were. Many attempts share one.
CREATE TABLE graded_chains (
    digest TEXT PRIMARY KEY,
    record TEXT NOT NULL  -- JSON
);

-- An exam gives nothing away before it has ended.
CREATE VIEW open_results AS
SELECT attempts.*, learner, drill, catalog
FROM runs JOIN attempts ON attempts.run = runs.id
WHERE finished OR NOT exam;

CREATE TABLE cards (
    learner TEXT NOT NULL REFERENCES learners ON DELETE CASCADE,
    catalog TEXT NOT NULL,
    deck TEXT NOT NULL,
    key TEXT NOT NULL,
    due TEXT NOT NULL,
    reviews INTEGER NOT NULL,
    schedule TEXT NOT NULL,  -- JSON of the fsrs card
    scenario TEXT,  -- JSON, for a weak spot
    PRIMARY KEY (learner, catalog, deck, key)
);

CREATE TABLE own_catalogs (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    edition TEXT NOT NULL,
    title TEXT NOT NULL,
    status TEXT NOT NULL,
    digest TEXT NOT NULL,
    source TEXT NOT NULL
);

CREATE TABLE own_words (
    word TEXT PRIMARY KEY,
    means TEXT NOT NULL
);

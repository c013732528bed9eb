-- The incident that a closed duplicate went into.
ALTER TABLE incidents ADD COLUMN merged_into INTEGER;
-- Checklist lines that follow from what happened, not from the chain. One a line.
ALTER TABLE incidents ADD COLUMN tasks TEXT NOT NULL DEFAULT '';
-- The local command post that works the incident off.
ALTER TABLE incidents ADD COLUMN post TEXT NOT NULL DEFAULT '';
-- Its number in the main system, and when it was marked as entered there.
ALTER TABLE incidents ADD COLUMN main_number TEXT NOT NULL DEFAULT '';
ALTER TABLE incidents ADD COLUMN handed_back_at TEXT;

-- The names of the time columns that were given afterwards, parted by spaces.
ALTER TABLE assignments ADD COLUMN back_dated TEXT NOT NULL DEFAULT '';
CREATE INDEX assignments_by_vehicle ON assignments (vehicle, alarmed_at);

-- JSON: what the last status replaced. Empty if there is nothing to undo.
ALTER TABLE vehicles ADD COLUMN last_status TEXT NOT NULL DEFAULT '';

CREATE TABLE next_jobs (
    incident INTEGER NOT NULL REFERENCES incidents,
    vehicle INTEGER NOT NULL,
    call_sign TEXT NOT NULL,
    place INTEGER NOT NULL,  -- in the vehicle's list, from 1 and without gaps
    PRIMARY KEY (incident, vehicle)
);
CREATE INDEX next_jobs_by_vehicle ON next_jobs (vehicle);

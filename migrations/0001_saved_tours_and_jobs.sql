-- One schema for SQLite and PostgreSQL. Times are Unix milliseconds on the database's clock.
-- Never edit a released migration: databases hold its checksum. Add the next file instead.

CREATE TABLE saved_tours (
    id         TEXT PRIMARY KEY,
    token_hash TEXT NOT NULL, -- SHA-256 of the token that deletes it
    expires_at BIGINT,        -- NULL: never
    name       TEXT NOT NULL,
    tour       TEXT NOT NULL  -- a GeoJSON Feature, complete without the map
);

CREATE INDEX saved_tours_by_expiry ON saved_tours (expires_at);

CREATE TABLE jobs (
    id          TEXT PRIMARY KEY,
    state       TEXT NOT NULL,   -- queued, running, done, failed or cancelled
    map         TEXT NOT NULL,   -- names the map that it is planned on
    start_lat   DOUBLE PRECISION NOT NULL,
    start_lon   DOUBLE PRECISION NOT NULL,
    created_at  BIGINT NOT NULL,
    ended_at    BIGINT,
    holder      TEXT,            -- the claim that may write to it
    lease_until BIGINT NOT NULL,
    takeovers   BIGINT NOT NULL, -- how many workers have died on it
    request     TEXT NOT NULL,
    error       TEXT,
    result      TEXT             -- the best tours so far
);

CREATE INDEX jobs_by_state ON jobs (state, created_at);

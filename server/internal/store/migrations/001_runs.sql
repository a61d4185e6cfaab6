-- A released migration never changes: add a new file instead.
-- {serial} and {bytes} stand for each database's own types. Times are Unix
-- milliseconds, and 0 means never. Callers' text is kept as bytes, because
-- PostgreSQL's text cannot hold a NUL.

CREATE TABLE paysched_run (
    ordinal          {serial},
    id               TEXT    NOT NULL UNIQUE,
    owner            TEXT    NOT NULL,
    kind             TEXT    NOT NULL,
    idempotency_key  {bytes},
    request_hash     {bytes},
    description      {bytes} NOT NULL, -- paysched.v1.Run with name and labels only
    trace            TEXT    NOT NULL,
    created_at       BIGINT  NOT NULL,
    state            INTEGER NOT NULL, -- paysched.v1.RunState
    options          {bytes} NOT NULL, -- paysched.v1.SolveOptions
    progress         {bytes} NOT NULL, -- paysched.v1.Progress without plans
    sequence         BIGINT  NOT NULL,
    events           BIGINT  NOT NULL,
    cancel_requested BOOLEAN NOT NULL,
    tied_to          TEXT    NOT NULL,
    holder           TEXT    NOT NULL,
    turn             BIGINT  NOT NULL,
    job_id           BIGINT  NOT NULL,
    crashes          INTEGER NOT NULL,
    queued_at        BIGINT  NOT NULL,
    started_at       BIGINT  NOT NULL,
    ended_at         BIGINT  NOT NULL
);
CREATE UNIQUE INDEX paysched_run_by_key ON paysched_run (owner, idempotency_key) WHERE idempotency_key IS NOT NULL;
CREATE INDEX paysched_run_by_owner ON paysched_run (owner, ordinal);
CREATE INDEX paysched_run_by_end ON paysched_run (ended_at);
CREATE INDEX paysched_run_by_tie ON paysched_run (tied_to) WHERE tied_to <> '';

CREATE TABLE paysched_label (
    run_id TEXT    NOT NULL REFERENCES paysched_run (id) ON DELETE CASCADE,
    name   {bytes} NOT NULL,
    value  {bytes} NOT NULL,
    PRIMARY KEY (run_id, name)
);
CREATE INDEX paysched_label_by_value ON paysched_label (name, value);

-- A run's large parts have rows of their own, so that a heartbeat rewrites none.
CREATE TABLE paysched_part (
    run_id  TEXT    NOT NULL REFERENCES paysched_run (id) ON DELETE CASCADE,
    name    TEXT    NOT NULL,
    content {bytes} NOT NULL,
    PRIMARY KEY (run_id, name)
);

CREATE TABLE paysched_event (
    run_id   TEXT    NOT NULL REFERENCES paysched_run (id) ON DELETE CASCADE,
    sequence BIGINT  NOT NULL,
    content  {bytes} NOT NULL,
    PRIMARY KEY (run_id, sequence)
);

CREATE TABLE paysched_replica (
    id          TEXT   PRIMARY KEY,
    lease_until BIGINT NOT NULL
);

CREATE TABLE paysched_key (
    id         TEXT    PRIMARY KEY,
    owner      TEXT    NOT NULL,
    hash       {bytes} NOT NULL UNIQUE,
    created_at BIGINT  NOT NULL,
    revoked_at BIGINT  NOT NULL
);

-- What writers lock, besides the rows that they work on. See base/support/locks.sql.

DO $$ BEGIN IF to_regclass('writer_lock') IS NULL THEN

-- Each transaction that writes to a knowledge base updates one of its slots.
CREATE TABLE writer_lock (
    name text,
    slot integer,
    holder text NOT NULL DEFAULT '',
    is_whole boolean NOT NULL DEFAULT false,
    PRIMARY KEY (name, slot)
) WITH (fillfactor = 10);

-- No row of these two is ever committed.
CREATE UNLOGGED TABLE claim (key bigint PRIMARY KEY);
CREATE UNLOGGED TABLE engine_run ();

-- A literal or an individual that may be unused, but that another transaction was at work on.
CREATE TABLE loose_end (
    kb_id bigint NOT NULL,
    is_literal boolean NOT NULL,
    id bigint NOT NULL
);
CREATE INDEX ON loose_end (kb_id, is_literal);
ALTER TABLE loose_end REPLICA IDENTITY FULL;

END IF; END $$;

-- What waits under background timing. See mappings/queue.sql and mappings/lenient.sql.

DO $$ BEGIN IF to_regclass('queued_note') IS NULL THEN

CREATE SEQUENCE note_id;

-- Like pending_note. The id of a transaction may recur after a restore, so its start goes with it.
CREATE TABLE queued_note (
    kb_id bigint NOT NULL,
    id bigint NOT NULL DEFAULT nextval('note_id'),
    transaction xid8 NOT NULL DEFAULT pg_current_xact_id(),
    started timestamptz NOT NULL DEFAULT now(),
    noted_by name NOT NULL DEFAULT current_user,
    mapping_id bigint NOT NULL,
    subjects text[],
    objects text[],
    changes integer[],
    PRIMARY KEY (kb_id, id)
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000, vacuum_truncate = off);
CREATE INDEX ON queued_note (transaction, id);

-- So many rows more, or fewer, give these values than mapped_fact says.
CREATE TABLE refused_tally (
    kb_id bigint NOT NULL,
    mapping_id bigint NOT NULL,
    digest uuid NOT NULL,
    subject text NOT NULL,
    object text,
    change bigint NOT NULL,
    reason text NOT NULL,
    tried_at timestamptz NOT NULL,
    tried_in uuid NOT NULL,  -- see kb_stamp
    PRIMARY KEY (digest, mapping_id)
);
CREATE INDEX ON refused_tally (kb_id, tried_at);
CREATE INDEX ON refused_tally USING hash (subject);

END IF; END $$;

-- Changes on their way from a row trigger to the reasoner. No row here is committed, except for a note that stays
-- unmatched until the next refresh. See base/support/batches.sql.

DO $$ BEGIN IF to_regclass('pending_batch') IS NULL THEN

CREATE TYPE batch_kind AS ENUM ('facts', 'sweep');

CREATE UNLOGGED TABLE pending_batch (
    transaction xid8 NOT NULL DEFAULT pg_current_xact_id(),
    kb_id bigint NOT NULL,
    kind batch_kind NOT NULL,
    number integer NOT NULL,
    PRIMARY KEY (transaction, kb_id, kind, number)
);

-- The values that rows of a mapped table have begun or ceased to give. Without any, the table was truncated.
CREATE UNLOGGED TABLE pending_note (
    transaction xid8 NOT NULL DEFAULT pg_current_xact_id(),
    kb_id bigint NOT NULL,
    batch integer NOT NULL,  -- see mappings/note.sql
    noted_by name NOT NULL DEFAULT current_user,
    mapping_id bigint NOT NULL,
    subjects text[],
    objects text[],
    changes integer[]
);
CREATE INDEX ON pending_note (transaction, kb_id, batch);
-- They are read back at once.
ALTER TABLE pending_note ALTER subjects SET STORAGE EXTERNAL, ALTER objects SET STORAGE EXTERNAL;

-- The rows of a direct INSERT, DELETE or COPY on a fact table.
CREATE UNLOGGED TABLE pending_fact (
    transaction xid8 NOT NULL DEFAULT pg_current_xact_id(),
    kb_id bigint NOT NULL,
    batch integer NOT NULL,
    predicate bigint NOT NULL,
    subject bigint NOT NULL,
    object bigint NOT NULL,
    inserted boolean NOT NULL,
    lost_fact_id bigint,  -- of a row that the statement has deleted already
    PRIMARY KEY (transaction, kb_id, batch, predicate, subject, object, inserted)
);

-- The row trigger of a mapping from format 1 reads this. Finding nothing, it calls author_note.
CREATE VIEW open_statement AS
SELECT 0::bigint AS kb_id, now() AS command_start, 0::bigint AS mapping_id, '{}'::text[] AS columns WHERE false;

END IF; END $$;

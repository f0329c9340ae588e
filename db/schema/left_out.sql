-- What lenient loads have left out. See load/misfits.sql and load/set_aside.sql.

DO $$ BEGIN IF to_regclass('left_out') IS NULL THEN

CREATE TABLE left_out (
    source_id bigint NOT NULL REFERENCES source ON DELETE CASCADE,
    line integer,
    statement text NOT NULL,
    reason text NOT NULL
);
CREATE INDEX ON left_out (source_id);
ALTER TABLE left_out REPLICA IDENTITY FULL;

END IF; END $$;

DO $$ BEGIN IF to_regtype('suspect') IS NULL THEN

-- In these two, either the parts of the fact are 0, or the axiom is. `numbers` are those of the staged rows.
CREATE TYPE suspect AS (
    predicate bigint, subject bigint, object bigint, axiom_id bigint, change integer, numbers integer[]);
CREATE TYPE clash_cause AS (clash bigint, predicate bigint, subject bigint, object bigint, axiom_id bigint);

-- A staged row that must stay out.
CREATE TYPE misfit AS (number integer, statement text, reason text);

END IF; END $$;

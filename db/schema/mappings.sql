-- Mappings from business tables, and the rows on their way from a statement to the reasoner.

DO $$ BEGIN IF to_regclass('mapping') IS NULL THEN

-- Its expressions live in the schema ontomind_mapping: see mappings/generate.sql.
CREATE TABLE mapping (
    id bigint PRIMARY KEY,
    kb_id bigint NOT NULL,
    predicate bigint NOT NULL,
    relation regclass NOT NULL,  -- means nothing once the mapping's view is gone
    relation_name text NOT NULL,  -- as it was at the last scan
    partitions regclass[] NOT NULL,  -- likewise
    subject text NOT NULL,
    object text,
    condition text,
    iri boolean NOT NULL,
    datatype text,
    lang text,
    natural_datatype text,
    columns text[] NOT NULL  -- as they were called when it was made
);
CREATE INDEX ON mapping (kb_id);

-- How many rows give each pair of values. It is found by their text, since a later load may change what that means.
CREATE TABLE mapped_fact (
    mapping_id bigint NOT NULL,
    digest uuid NOT NULL,
    subject bigint NOT NULL,
    object bigint NOT NULL,
    row_count bigint NOT NULL,
    subject_text text NOT NULL,
    PRIMARY KEY (digest, mapping_id)  -- in this order, so that no plan takes it for the other index
);
CREATE INDEX ON mapped_fact (subject, object);

-- No row of these two is ever committed, so a transaction sees only its own.
CREATE UNLOGGED TABLE pending_row (
    kb_id bigint NOT NULL,
    command_start timestamptz NOT NULL DEFAULT statement_timestamp(),  -- keeps scans off earlier dead rows
    noted_by name NOT NULL DEFAULT current_user,
    mapping_id bigint NOT NULL,
    subject text NOT NULL,
    object text,
    change integer NOT NULL
);
CREATE INDEX ON pending_row (kb_id, command_start);

CREATE UNLOGGED TABLE open_statement (
    kb_id bigint NOT NULL,
    command_start timestamptz NOT NULL DEFAULT statement_timestamp(),
    mapping_id bigint NOT NULL,
    relation regclass NOT NULL,
    operation text NOT NULL,
    depth integer NOT NULL,
    columns text[] NOT NULL  -- what the mapped columns are called now
);
CREATE INDEX ON open_statement (kb_id, command_start);

END IF; END $$;

-- Each on its own, since a change of format drops the types that nothing stored uses.
DO $$ BEGIN IF to_regtype('mapped_row') IS NULL THEN
    CREATE TYPE mapped_row AS (subject text, object text, label text);
END IF; END $$;

-- So many more rows, or fewer, give these values.
DO $$ BEGIN IF to_regtype('row_tally') IS NULL THEN
    CREATE TYPE row_tally AS (mapping_id bigint, digest uuid, subject text, object text, change bigint);
END IF; END $$;

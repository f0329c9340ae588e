-- Mappings from business tables, and the tables whose rows are individuals.

DO $$ BEGIN IF to_regclass('identified_table') IS NULL THEN

COMMENT ON SCHEMA ontomind_gate IS 'Internal to OntoMinD: what the authors of mappings own, and must not alter.';

CREATE TABLE identified_table (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    relation regclass NOT NULL,  -- may have been dropped since
    paused_as text,  -- its name when its mappings were paused
    key text[] NOT NULL,
    is_primary boolean NOT NULL,  -- if so, a renamed key is found again
    prefix text NOT NULL,
    is_iri boolean NOT NULL  -- whether the prefix starts an IRI, or a bare word
);
CREATE INDEX ON identified_table (kb_id);

-- These columns name a row of an identified table. They are its key, unless they refer to `other_key` there.
CREATE TYPE row_reference AS (table_id bigint, columns text[], other_key text[]);

CREATE TABLE key_view (
    view regclass PRIMARY KEY,  -- may have been dropped since
    predicate bigint NOT NULL,
    tables bigint[] NOT NULL  -- that of its subject, and that of its object if it has one
);

END IF; END $$;

DO $$ BEGIN IF to_regclass('mapping') IS NULL THEN

-- Its expressions live in the schema ontomind_mapping: see mappings/generate.sql.
CREATE TABLE mapping (
    id bigint PRIMARY KEY,
    kb_id bigint NOT NULL,
    predicate bigint NOT NULL,  -- 0 in a lookup: see mappings/lookups.sql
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
    columns text[] NOT NULL  -- as its expressions call them
);
CREATE INDEX ON mapping (kb_id);

-- How many rows give each pair of values. It is found by their text, since a later load may change what that means.
CREATE TABLE mapped_fact (
    mapping_id bigint NOT NULL,
    digest uuid NOT NULL,
    subject bigint NOT NULL,
    object bigint NOT NULL,
    row_count bigint NOT NULL,
    subject_text text NOT NULL
);
CREATE INDEX ON mapped_fact (subject, object);

END IF; END $$;

DO $$ BEGIN IF NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = 'mapping'::regclass AND attname = 'paused') THEN

ALTER TABLE mapping
    ADD subject_row row_reference,  -- NULL if the subject is a plain value
    ADD object_row row_reference,
    ADD kind entity_kind,  -- that of its predicate
    ADD paused boolean NOT NULL DEFAULT false,
    ADD is_from_format_1 boolean NOT NULL DEFAULT false;  -- and not made anew since, so it may have no gate
UPDATE mapping SET kind = (SELECT kind FROM entity WHERE id = predicate);
ALTER TABLE mapped_fact
    ADD object_text text,  -- only where a lookup may have to be made again
    ADD share bigint NOT NULL DEFAULT 0,  -- see mappings/counts.sql
    ADD PRIMARY KEY (digest, mapping_id, share);  -- in this order, so that no plan takes it for the other index

END IF; END $$;

-- Each on its own, since a change of format drops the types that nothing stored uses.
DO $$ BEGIN IF to_regtype('mapped_row') IS NULL THEN
    CREATE TYPE mapped_row AS (subject text, object text, label text);
END IF; END $$;

-- So many more rows, or fewer, give these values.
DO $$ BEGIN IF to_regtype('row_tally') IS NULL THEN
    CREATE TYPE row_tally AS (mapping_id bigint, digest uuid, subject text, object text, change bigint);
END IF; END $$;

-- As in pending_note.
DO $$ BEGIN IF to_regtype('note') IS NULL THEN
    CREATE TYPE note AS (noted_by name, mapping_id bigint, subjects text[], objects text[], changes integer[]);
END IF; END $$;

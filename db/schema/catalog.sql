-- What users stated: names, axioms and facts. Everything else can be rebuilt from these tables.
--
-- All knowledge bases share the tables. Ids come from one sequence, so an id implies its knowledge base.
-- Names have hash indexes, because a B-tree key cannot hold a long IRI. They stay unique because a writer claims a name
-- before it adds it: see support/locks.sql.

DO $$ BEGIN IF to_regclass('knowledge_base') IS NULL THEN

-- The ids below 100 are constants: see support/constants.sql.
CREATE SEQUENCE resource_id START 100;
CREATE SEQUENCE axiom_id;
CREATE SEQUENCE fact_id;

CREATE TABLE knowledge_base (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),  -- also stands for its owl:Thing
    name text NOT NULL UNIQUE,
    base_iri text NOT NULL,
    unique_names boolean NOT NULL,
    table_budget integer NOT NULL CHECK (table_budget >= 0),
    secret uuid NOT NULL DEFAULT gen_random_uuid(),  -- see rights/views.sql
    timing text NOT NULL DEFAULT 'statement',
    classified_by text,  -- the DL reasoner that last ran
    classified_digest bigint,  -- of what it was given; NULL once its results are withdrawn
    derived_ids bigint[] NOT NULL DEFAULT '{}',  -- the axioms that it added: see explain/derived.sql
    derived_from text  -- what those may rest on: 'axioms', or 'facts' too; NULL if there are none
);

CREATE TABLE prefix (
    kb_id bigint NOT NULL,
    prefix text NOT NULL,
    iri text NOT NULL,
    PRIMARY KEY (kb_id, prefix)
);

-- Where a bare word for an individual is looked for, besides the base.
CREATE TABLE namespace (
    kb_id bigint NOT NULL,
    iri text NOT NULL
);
CREATE INDEX ON namespace (kb_id);

CREATE TYPE entity_kind AS ENUM ('class', 'object_property', 'data_property', 'annotation_property', 'datatype');

CREATE TABLE entity (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    kind entity_kind NOT NULL,
    iri text NOT NULL,
    name text NOT NULL,
    local_name text NOT NULL,
    table_name text,  -- NULL while its facts are in an overflow table
    kb_slot integer GENERATED ALWAYS AS (kb_id % 2000000000) STORED,  -- see name_views
    table_is_unasked boolean NOT NULL DEFAULT false  -- so it may be taken back: see storage/spare_tables.sql
);
CREATE INDEX ON entity USING hash (iri);
CREATE INDEX ON entity USING hash (name);
CREATE INDEX ON entity USING hash (local_name);
CREATE INDEX ON entity (kb_id, kind);
CREATE UNIQUE INDEX ON entity (table_name, kb_id) WHERE table_name IS NOT NULL;
CREATE INDEX entity_unasked ON entity (kb_id) WHERE table_is_unasked;

CREATE TABLE individual (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    iri text NOT NULL,  -- _:label for a blank node
    name text NOT NULL,
    transient boolean NOT NULL DEFAULT false,  -- made by a mapping, so it goes with its last fact
    kb_slot integer GENERATED ALWAYS AS (kb_id % 2000000000) STORED
);
CREATE INDEX ON individual USING hash (iri);
CREATE INDEX ON individual USING hash (name);
CREATE INDEX ON individual (kb_id);

-- Writers who store the same literal at once each add a row, with the same id: see literals/store.sql.
CREATE TABLE literal (
    id bigint NOT NULL DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    lexical text NOT NULL,
    datatype text NOT NULL,
    lang text,
    space text NOT NULL,  -- its value space, or 'unknown' for a foreign datatype, or 'invalid'
    value_digest uuid NOT NULL,  -- shared by the literals that have one value
    as_number numeric,
    as_time timestamptz
);
CREATE INDEX ON literal (id);
CREATE INDEX ON literal (value_digest);

-- A loaded document. Source 0, which has no row, is a call or direct DML. A mapping's negated id is a source too.
CREATE TABLE source (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    name text NOT NULL
);

-- A tree is OWL 2 functional syntax as JSON: see syntax/grammar.sql.
CREATE TABLE axiom (
    id bigint PRIMARY KEY DEFAULT nextval('axiom_id'),
    kb_id bigint NOT NULL,
    kind text NOT NULL,
    tree jsonb NOT NULL,  -- without annotations, and with unordered operands sorted
    mentions bigint[] NOT NULL  -- its entities and individuals
);
CREATE INDEX ON axiom USING hash (tree);
CREATE INDEX ON axiom USING gin (mentions);
CREATE INDEX ON axiom (kb_id, kind);
CREATE INDEX axiom_labels ON axiom USING hash ((tree ->> 2)) WHERE kind = 'AnnotationAssertion'
    AND tree ->> 1 IN ('http://www.w3.org/2000/01/rdf-schema#label', 'http://www.w3.org/2004/02/skos/core#prefLabel');

CREATE TABLE axiom_statement (
    axiom_id bigint NOT NULL,
    source_id bigint NOT NULL,
    tree jsonb  -- as stated, with its annotations; NULL if that is axiom.tree
);
CREATE INDEX ON axiom_statement (axiom_id);

-- A rule that is not used, since it was stored before rules were, and contradicts the facts.
CREATE TABLE suspended_rule (
    axiom_id bigint PRIMARY KEY,
    reason text NOT NULL
);

CREATE TABLE assertion (
    predicate bigint NOT NULL,
    subject bigint NOT NULL,
    object bigint NOT NULL,  -- an individual, a literal, or 0 in a class fact
    source_id bigint NOT NULL,
    PRIMARY KEY (predicate, subject, object, source_id)
);

-- The planner hands its samples, from any knowledge base, to the operators in a query on the views.
ALTER TABLE entity ALTER name SET STATISTICS 1, ALTER iri SET STATISTICS 1, ALTER table_name SET STATISTICS 1;
ALTER TABLE individual ALTER name SET STATISTICS 1, ALTER iri SET STATISTICS 1;

-- They have no key, and a publication of all tables would forbid deleting from them.
ALTER TABLE literal REPLICA IDENTITY FULL;
ALTER TABLE namespace REPLICA IDENTITY FULL;
ALTER TABLE axiom_statement REPLICA IDENTITY FULL;

END IF; END $$;

-- The reasoner's working state, all derived from catalog.sql. docs/architecture.md explains how it fits together.

DO $$ BEGIN IF to_regclass('node') IS NULL THEN

-- Far above every resource id, so that a helper is known by its id alone.
CREATE SEQUENCE helper_id START 4611686018427387904;
CREATE SEQUENCE working_id;

CREATE TABLE helper (
    id bigint PRIMARY KEY DEFAULT nextval('helper_id'),
    kb_id bigint NOT NULL,
    meaning jsonb NOT NULL
);
CREATE INDEX ON helper USING hash (meaning);

-- Reflexive and transitive.
CREATE TABLE role_inclusion (
    kb_id bigint NOT NULL,
    sub bigint NOT NULL,
    super bigint NOT NULL,
    PRIMARY KEY (sub, super)
);
CREATE INDEX ON role_inclusion (super);
CREATE INDEX ON role_inclusion (kb_id);

-- All that follows about anything that has the concepts in seed. Writers who need the same one at once each make it.
CREATE TABLE context (
    id bigint PRIMARY KEY DEFAULT nextval('working_id'),
    kb_id bigint NOT NULL,
    root bigint,  -- the concept, if this is the context of any instance of just one
    seed bigint[] NOT NULL,
    concepts bigint[] NOT NULL
) WITH (toast_tuple_target = 8160);  -- A compressed list would be unpacked for each rule that looks at it.
CREATE INDEX ON context USING hash (seed);
CREATE INDEX ON context (root) WHERE root IS NOT NULL;
CREATE INDEX ON context (kb_id, id) WHERE root IS NULL;
CREATE INDEX context_by_concept ON context USING gin (concepts);

-- Whatever fits the context has a role link to something that fits the witness.
CREATE TABLE context_link (
    context_id bigint NOT NULL,
    role bigint NOT NULL,
    filler bigint NOT NULL,
    witness_id bigint NOT NULL,
    PRIMARY KEY (context_id, role, filler)
);
CREATE INDEX ON context_link (witness_id);

CREATE TABLE node (
    id bigint PRIMARY KEY,
    canonical_id bigint,  -- the lowest id among its equals; NULL if it has none
    context_id bigint,  -- NULL for an alias, which reasons through its canonical node
    stated bigint[] NOT NULL DEFAULT '{}',  -- the classes asserted of this very name
    given bigint[] NOT NULL DEFAULT '{}',  -- the concepts that came from outside the node
    shown_stated bigint[] NOT NULL DEFAULT '{}',  -- what the class tables flag as asserted
    shown_inferred bigint[] NOT NULL DEFAULT '{}'  -- and as inferred
) WITH (fillfactor = 80);
CREATE INDEX ON node (context_id) WHERE context_id IS NOT NULL;
CREATE INDEX ON node (canonical_id) WHERE canonical_id IS NOT NULL;

-- Links between canonical nodes, or to literals. Each is stored from both ends, under its own role only:
-- its super-roles are found through role_inclusion.
CREATE TABLE edge (
    role bigint NOT NULL,
    x bigint NOT NULL,
    y bigint NOT NULL,
    asserted boolean NOT NULL,
    PRIMARY KEY (role, x, y, asserted)
);

-- A spanning tree of each group of equals, with the reason for each merge.
CREATE TABLE equality (
    x bigint NOT NULL,
    y bigint NOT NULL,
    rule_id bigint NOT NULL,
    via bigint,  -- the individual that may have only one of the two
    PRIMARY KEY (x, y)
);
CREATE INDEX ON equality (y);

END IF; END $$;

DO $$ BEGIN IF to_regclass('recipe') IS NULL THEN

-- See changes/recipes.sql. Writers who need the same one at once each add it.
CREATE UNLOGGED TABLE recipe (
    kb_id bigint NOT NULL,
    shape bigint[] NOT NULL,
    terms bigint[] NOT NULL,  -- the ids that the plan was made for
    nodes text NOT NULL,  -- these two as in a small_change; text, so that a migration can change their types
    steps text NOT NULL,
    statement text NOT NULL,  -- these two from steps_sql
    literals bigint[],
    tables regclass[] NOT NULL  -- that of each step
);
CREATE INDEX ON recipe USING hash (shape);
CREATE INDEX ON recipe (kb_id);

END IF; END $$;

-- This release may plan in another way.
DELETE FROM recipe;

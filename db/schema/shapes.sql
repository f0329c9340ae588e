-- SHACL shapes, and the changes that wait to be checked against them. See features/shapes.

DO $$ BEGIN IF to_regclass('shape_set') IS NULL THEN

-- The shapes of one document, as ontomind/shapes/compiler.py describes them. No SQL is ever stored here.
CREATE TABLE shape_set (
    id bigint PRIMARY KEY DEFAULT nextval('resource_id'),
    kb_id bigint NOT NULL,
    name text NOT NULL,
    tree jsonb NOT NULL,
    is_enforced boolean NOT NULL,
    reads bigint[] NOT NULL DEFAULT '{}',  -- if it is enforced, the predicates whose edits bear on it
    basis uuid  -- and a digest of the names and tables that its SQL was written for
);
CREATE INDEX ON shape_set (kb_id);

-- A triple that came or went. Its ends are terms, since their ids may be gone by the commit.
CREATE TYPE shape_edit AS (predicate bigint, subject text[], object text[]);

-- No row is ever committed. Without edits, anything may have changed.
CREATE UNLOGGED TABLE pending_edit (
    transaction xid8 NOT NULL DEFAULT pg_current_xact_id(),
    kb_id bigint NOT NULL,
    is_of_ontology boolean NOT NULL,
    edits shape_edit[]
);
CREATE INDEX ON pending_edit (transaction, kb_id);

END IF; END $$;

-- An individual is its id and an empty term. Anything else is 0 and its term.
DO $$ BEGIN IF to_regtype('shape_node') IS NULL THEN
    CREATE TYPE shape_node AS (id bigint, term text[]);
END IF; END $$;

-- `root` is the shape with the target, and `place` that of the check in `shape`. Only sh:closed sets `predicate`.
DO $$ BEGIN IF to_regtype('shape_result') IS NULL THEN
    CREATE TYPE shape_result AS (
        root integer, shape integer, place integer, focus text[], value text[], predicate text);
END IF; END $$;

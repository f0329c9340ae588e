-- To format 2, before the schema files: gives the stored tables and types the shape that those files give new ones.
-- The engine is gone at this point (see clear.sql), so the fact tables cannot be written.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

-- A column of `rule` now means one thing in every kind. schema/rules.sql makes the indexes again.
EXECUTE (SELECT 'DROP INDEX ' || string_agg(indexrelid::regclass::text, ', ')
         FROM pg_index WHERE indrelid = 'rule'::regclass AND NOT indisprimary);
ALTER TABLE rule RENAME detail TO data_range;
ALTER TABLE rule
    ADD filler bigint, ADD head_role bigint, ADD body_roles bigint[], ADD other_target bigint, ADD reason text,
    ADD plan jsonb;
UPDATE rule SET filler = head, head = NULL WHERE kind IN ('witness', 'value', 'self', 'at_most_one', 'at_least_two');
UPDATE rule SET head_role = head, head = NULL WHERE kind IN ('subproperty', 'chain', 'path', 'transitive');
UPDATE rule SET body_roles = body, body = NULL WHERE kind IN ('path', 'key');
UPDATE rule SET filler = body[1], body = NULL WHERE kind = 'subclass' AND body IS NOT NULL;
UPDATE rule SET other_target = body[1], body = NULL WHERE kind = 'same';
UPDATE rule SET head = NULL WHERE kind = 'different';
UPDATE rule SET reason = data_range #>> '{}', data_range = NULL WHERE kind = 'unused';
ALTER TABLE rule ALTER kind TYPE text;
ALTER TABLE rule_summary ALTER kinds TYPE text[];
DROP TYPE rule_kind;

ALTER TABLE knowledge_base ADD secret uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE knowledge_base ADD timing text NOT NULL DEFAULT 'statement';
ALTER TABLE knowledge_base ADD classified_by text, ADD classified_digest bigint,
    ADD derived_ids bigint[] NOT NULL DEFAULT '{}', ADD derived_from text;
ALTER TABLE entity ADD kb_slot integer GENERATED ALWAYS AS (kb_id % 2000000000) STORED;
ALTER TABLE entity ADD table_is_unasked boolean NOT NULL DEFAULT false;
CREATE INDEX entity_unasked ON entity (kb_id) WHERE table_is_unasked;
ALTER TABLE individual ADD kb_slot integer GENERATED ALWAYS AS (kb_id % 2000000000) STORED;
ALTER TABLE entity ALTER name SET STATISTICS 1, ALTER iri SET STATISTICS 1, ALTER table_name SET STATISTICS 1;
ALTER TABLE individual ALTER name SET STATISTICS 1, ALTER iri SET STATISTICS 1;
ALTER TABLE namespace REPLICA IDENTITY FULL;
ALTER TABLE axiom_statement REPLICA IDENTITY FULL;

CREATE TABLE suspended_rule (axiom_id bigint PRIMARY KEY, reason text NOT NULL);
CREATE SCHEMA ontomind_gate;

-- Writers no longer take turns, so several may store the same thing.
ALTER TABLE literal DROP CONSTRAINT literal_pkey, ALTER id SET NOT NULL, REPLICA IDENTITY FULL;
CREATE INDEX ON literal (id);
ALTER TABLE context SET (toast_tuple_target = 8160);
DROP INDEX context_root_idx;
CREATE INDEX ON context (root) WHERE root IS NOT NULL;
CREATE INDEX ON context (kb_id, id) WHERE root IS NULL;
ALTER TABLE rule_summary ADD swept_to bigint NOT NULL DEFAULT 0, ADD qualified_counts bigint[] NOT NULL DEFAULT '{}',
    ADD witness_roles bigint[] NOT NULL DEFAULT '{}';
ALTER TABLE rule_summary ALTER qualified_roles SET STORAGE EXTERNAL, ALTER qualified_counts SET STORAGE EXTERNAL;
UPDATE rule_summary s SET qualified_counts = ARRAY(
    SELECT count(r.id) FROM unnest(qualified_roles) WITH ORDINALITY q (role, place)
    LEFT JOIN rule r ON r.kb_id = s.kb_id AND r.role = q.role AND r.kind = 'existential' AND r.premise <> s.kb_id
    GROUP BY place ORDER BY place);
UPDATE rule_summary s SET witness_roles = ARRAY(
    SELECT DISTINCT abs(role) FROM rule
    WHERE kb_id = s.kb_id AND origin = 'axiom' AND kind IN ('witness', 'value', 'self') ORDER BY 1);
ALTER TABLE mapped_fact DROP CONSTRAINT mapped_fact_pkey;

-- These hold nothing between transactions. The schema files make them anew.
DROP TABLE pending_fact, pending_row, open_statement, writer_lock;

END IF; END $$;

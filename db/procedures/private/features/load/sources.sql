-- Withdraws what a source asserted: all of it, or what its new version no longer does.

CREATE OR REPLACE FUNCTION require_source(p_kb kb, p_name text) RETURNS source LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_matches source[] := ARRAY(SELECT s FROM source s WHERE kb_id = p_kb.id AND name = required(p_name, 'the source'));
BEGIN
    IF NOT has_any(v_matches) THEN
        v_matches := ARRAY(
            SELECT s FROM source s
            WHERE kb_id = p_kb.id AND right(name, length(p_name) + 1) = '/' || p_name ORDER BY name);
    END IF;
    IF cardinality(v_matches) > 1 THEN
        PERFORM fail('ambiguous_name',
            format('"%s" could mean %s', clip(p_name), listing(ARRAY(SELECT name FROM unnest(v_matches)), 'or')),
            p_hint => 'Give more of the path.');
    ELSIF NOT has_any(v_matches) THEN
        PERFORM fail('unknown_name',
            format('no source "%s" is loaded in the knowledge base %s', clip(p_name), p_kb.name),
            p_hint => 'Its sources are '
                      || listing(ARRAY(SELECT name FROM source WHERE kb_id = p_kb.id ORDER BY name)) || '.');
    END IF;
    RETURN v_matches[1];
END
$$;

-- A scan: an index by source would slow every load, for the sake of a rare command.
CREATE OR REPLACE FUNCTION assertions_from(p_kb kb, p_sources bigint[]) RETURNS SETOF assertion
LANGUAGE sql STABLE AS $$
    SELECT a.*
    FROM entity e, LATERAL (SELECT * FROM assertion WHERE predicate = e.id AND source_id = ANY (p_sources) OFFSET 0) a
    WHERE e.kb_id = (p_kb).id
$$;

CREATE OR REPLACE FUNCTION statements_from(p_kb kb, p_sources bigint[])
RETURNS TABLE (place tid, axiom_id bigint, source_id bigint, stated jsonb) LANGUAGE sql STABLE AS $$
    SELECT s.ctid, a.id, s.source_id, coalesce(s.tree, a.tree)
    FROM axiom a,
         LATERAL (SELECT ctid, * FROM axiom_statement WHERE axiom_id = a.id AND source_id = ANY (p_sources) OFFSET 0) s
    WHERE a.kb_id = (p_kb).id
$$;

-- Deletes these assertions and statements, and reasons without the facts and axioms that no other source has.
-- The caller must publish the touches. `mentioned` are the ids that may now be unused.
CREATE OR REPLACE FUNCTION withdraw_from_sources(
    p_kb kb, p_assertions assertion[], p_statements tid[],
    OUT touches touch[], OUT axioms integer, OUT facts integer, OUT mentioned bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_facts fact[] := retract_assertions(p_assertions);
    v_axioms bigint[];
BEGIN
    WITH deleted AS (DELETE FROM axiom_statement WHERE ctid = ANY (p_statements) RETURNING axiom_id)
    SELECT array_agg(DISTINCT axiom_id) INTO v_axioms FROM deleted;
    v_axioms := ARRAY(
        SELECT id FROM unnest(v_axioms) id
        WHERE NOT EXISTS (SELECT FROM axiom_statement WHERE axiom_id = id OFFSET 0));

    facts := cardinality(v_facts);
    axioms := cardinality(v_axioms);
    mentioned := set_of(ARRAY(
        SELECT unnest(ARRAY[predicate, subject, object]) FROM unnest(v_facts)
        UNION ALL
        SELECT unnest(a.mentions) FROM unnest(v_axioms) wanted, axiom_by_id(wanted) a
        UNION ALL
        SELECT r.target FROM unnest(v_axioms) wanted, rules_of_axiom(wanted) r WHERE r.kind = 'value'));
    touches := CASE WHEN facts > 0 THEN withdraw(p_kb, v_facts, '{}') END;
    IF facts > 0 AND p_kb.derived_from = 'facts' THEN
        touches := touches || withdraw_derived(p_kb, 'a deleted fact');
    END IF;
    IF axioms > 0 THEN
        touches := touches || change_axioms(reopen(p_kb), v_axioms, '{}', '{}', '{}');
    END IF;
END
$$;

-- Removes the names among p_ids that no axiom and no asserted fact uses any more. A class or property stays if the
-- user has built anything on its table.
CREATE OR REPLACE FUNCTION drop_unused_names(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unmentioned bigint[] := minus(p_ids, ARRAY(SELECT unnest(mentions) FROM axiom WHERE kb_id = p_kb.id));
    v_entity entity;
    v_dropped bigint[] := '{}'::bigint[];
BEGIN
    PERFORM drop_unused_literals(p_kb, v_unmentioned);
    PERFORM drop_individuals(p_kb, minus(
        ARRAY(SELECT i.id FROM unnest(v_unmentioned) candidate, individual_by_id(candidate) i),
        ARRAY(SELECT DISTINCT unnest(ARRAY[a.subject, a.object])
              FROM entity e, LATERAL (SELECT * FROM assertion WHERE predicate = e.id OFFSET 0) a
              WHERE e.kb_id = p_kb.id)));

    FOR v_entity IN
        SELECT e.* FROM unnest(v_unmentioned) candidate, entity_by_id(candidate) e
        WHERE NOT EXISTS (SELECT FROM assertion WHERE predicate = e.id OFFSET 0)
          AND NOT EXISTS (SELECT FROM mapping WHERE kb_id = p_kb.id AND predicate = e.id)
    LOOP
        IF v_entity.table_name IS NULL OR drop_table_if_free(fact_table(p_kb, v_entity.kind, v_entity.table_name)) THEN
            v_dropped := v_dropped || v_entity.id;
        END IF;
    END LOOP;
    PERFORM drop_entities(reopen(p_kb), v_dropped);
END
$$;

CREATE OR REPLACE FUNCTION drop_table_if_free(p_table text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF has_any(users_attachments(ARRAY[to_regclass(p_table)])) THEN
        RETURN false;
    END IF;
    EXECUTE format('DROP TABLE IF EXISTS %s', p_table);
    RETURN true;
EXCEPTION WHEN dependent_objects_still_exist THEN
    RETURN false;
END
$$;

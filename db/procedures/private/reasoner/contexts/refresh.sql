-- Keeps the rules, the role hierarchy and the contexts in step.

-- The roles whose edges a change of these rules must look at again.
CREATE OR REPLACE FUNCTION roles_touched(p_kb kb, p_rules rule[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT s.role * direction
        FROM (SELECT DISTINCT role FROM unnest(p_rules)
              WHERE kind = ANY (kinds_that('fires_on_edges')) OR (kind = 'existential' AND premise = p_kb.id)) r,
             sub_roles(r.role) s, unnest(ARRAY[1, -1]) direction);
END
$$;

-- The contexts in which one of these rules fires, or may.
CREATE OR REPLACE FUNCTION contexts_touched(p_kb kb, p_rules rule[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_lookups CONSTANT integer := 500;
    v_roles bigint[] := roles_touched(p_kb, ARRAY(SELECT r FROM unnest(p_rules) r WHERE kind <> 'chain'));
    v_bodies concept_set[];
BEGIN
    v_bodies := ARRAY(
        SELECT ROW(rule_body(r))::concept_set
        FROM unnest(p_rules) r
        WHERE r.kind = ANY (kinds_that('fires_in_contexts')) OR (r.kind = 'existential' AND r.premise <> p_kb.id)
        UNION
        SELECT ROW(ARRAY[r.premise])::concept_set
        FROM unnest('{axiom,path,compiled,property}'::rule_origin[]) an_origin,
             unnest(kinds_that('needs_successor')) a_kind,
             LATERAL (SELECT * FROM rule WHERE kb_id = p_kb.id AND origin = an_origin AND kind = a_kind OFFSET 0) r
        WHERE has_any(v_roles) AND r.role = ANY (v_roles));
    IF cardinality(v_bodies) > c_most_lookups THEN
        v_bodies := ARRAY[ROW(ARRAY[p_kb.id])::concept_set];
    END IF;
    RETURN ARRAY(SELECT DISTINCT c.id FROM unnest(v_bodies) b, contexts_with(b.concepts) c);
END
$$;

-- Whether these rules act in the contexts only by way of their premises, and not of a role, a value or a name.
CREATE OR REPLACE FUNCTION act_through_premises(p_kb kb, p_rules rule[]) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT contexts_read_facts(p_kb) AND NOT EXISTS (
        SELECT FROM unnest(p_rules)
        WHERE CASE WHEN kind = 'existential' THEN premise = p_kb.id
                   WHEN kind = ANY (kinds_that('is_about_classes')) OR kind = 'self' OR kind = 'chain' THEN false
                   ELSE kind = ANY (kinds_that('fires_in_contexts') || kinds_that('fires_on_edges')) END);
END
$$;

-- Writes a change of rules, and returns the knowledge base as it then is.
CREATE OR REPLACE FUNCTION store_rules(p_kb kb, p_removed rule[], p_added rule[]) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    c_many CONSTANT integer := 2000;
    v_summary rule_summary;
BEGIN
    DELETE FROM rule WHERE id = ANY (ARRAY(SELECT id FROM unnest(p_removed)));
    INSERT INTO rule SELECT * FROM unnest(p_added);
    DELETE FROM recipe WHERE kb_id = p_kb.id;
    IF cardinality(p_added) > c_many THEN
        PERFORM analyse_quietly('rule');
    END IF;
    IF EXISTS (SELECT FROM unnest(p_removed || p_added) WHERE kind = ANY (kinds_that('orders_roles'))) THEN
        PERFORM refresh_roles(p_kb);
    END IF;

    v_summary.kinds := ARRAY(
        SELECT a_kind FROM unnest(enum_range(NULL::rule_kind)) a_kind
        WHERE EXISTS (SELECT FROM unnest('{axiom,path,compiled,property}'::rule_origin[]) an_origin,
                      LATERAL (SELECT FROM rule
                               WHERE kb_id = p_kb.id AND origin = an_origin AND kind = a_kind LIMIT 1) r));
    SELECT coalesce(array_agg(role), '{}'), coalesce(array_agg(rules), '{}')
    INTO v_summary.qualified_roles, v_summary.qualified_counts
    FROM (SELECT role, sum(change)
          FROM (SELECT q.* FROM rule_summary, unnest(qualified_roles, qualified_counts) q WHERE kb_id = p_kb.id
                UNION ALL SELECT role, 1 FROM unnest(p_added) WHERE kind = 'existential' AND premise <> p_kb.id
                UNION ALL SELECT role, -1 FROM unnest(p_removed) WHERE kind = 'existential' AND premise <> p_kb.id
               ) changed (role, change)
          GROUP BY role ORDER BY role) counted (role, rules);
    v_summary.witness_roles := set_of(witness_roles(p_kb.id) || ARRAY(
        SELECT abs(role) FROM unnest(p_added) WHERE origin = 'axiom' AND kind = ANY (kinds_that('needs_witness'))));
    UPDATE rule_summary
    SET kinds = v_summary.kinds, qualified_roles = v_summary.qualified_roles,
        qualified_counts = v_summary.qualified_counts, witness_roles = v_summary.witness_roles
    WHERE kb_id = p_kb.id AND (kinds, qualified_roles, qualified_counts, witness_roles)
        <> (v_summary.kinds, v_summary.qualified_roles, v_summary.qualified_counts, v_summary.witness_roles);
    RETURN reopen(p_kb);
END
$$;

-- Applies new rules to the contexts in which they fire.
CREATE OR REPLACE FUNCTION extend_contexts(p_kb kb, p_rules rule[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    c_few CONSTANT integer := 100;
    -- NULL if every concept must count as new.
    v_premises bigint[] := CASE WHEN cardinality(p_rules) <= c_few AND act_through_premises(p_kb, p_rules)
                                THEN set_of(ARRAY(SELECT premise FROM unnest(p_rules))) END;
    v_changed shift[];
    v_touches touch[];
BEGIN
    SELECT array_agg(ROW(ARRAY[id], gained)::shift), array_agg(ROW('context', NULL, id, NULL, before)::touch)
    INTO v_changed, v_touches
    FROM grow_contexts(ARRAY(
        SELECT ROW(ARRAY[c.id], CASE WHEN v_premises IS NULL THEN c.concepts ELSE ARRAY(
                   SELECT p FROM unnest(v_premises) p WHERE p = ANY (c.concepts)) END)::shift
        FROM unnest(contexts_touched(p_kb, p_rules)) wanted, context_by_id(wanted) c), true);
    RETURN v_touches || ARRAY(SELECT t FROM saturate_contexts(p_kb, v_changed) t);
END
$$;

-- Works the contexts out again from their seeds. Those that nothing needs any more are dropped.
-- p_contexts must include all that may lose something with them.
CREATE OR REPLACE FUNCTION reset_contexts(p_kb kb, p_contexts bigint[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_changed shift[];
    v_touches touch[];
BEGIN
    DELETE FROM context_link WHERE context_id = ANY (p_contexts);
    DELETE FROM context
    WHERE id = ANY (p_contexts) AND (root IS NULL OR is_helper(root)) AND NOT EXISTS (SELECT FROM nodes_in(context.id))
      AND NOT EXISTS (SELECT FROM links_to(context.id));

    v_touches := ARRAY(SELECT ROW('context', NULL, id, NULL, concepts)::touch FROM context WHERE id = ANY (p_contexts));
    WITH reset AS (
        UPDATE context SET concepts = close_locally('{}', seed) WHERE id = ANY (p_contexts) RETURNING id, concepts
    )
    SELECT array_agg(ROW(ARRAY[id], concepts)::shift) INTO v_changed FROM reset;
    PERFORM count(*) FROM saturate_contexts(p_kb, v_changed);
    RETURN v_touches;
END
$$;

-- The classes whose contexts were touched, with their concepts before and now.
CREATE OR REPLACE FUNCTION classes_touched(p_kb kb, p_touches touch[])
RETURNS TABLE (class bigint, before bigint[], after bigint[]) LANGUAGE sql STABLE AS $$
    SELECT c.root, t.concepts, c.concepts
    FROM (SELECT DISTINCT ON (x) x, concepts FROM unnest(p_touches) WITH ORDINALITY
          WHERE kind = 'context' ORDER BY x, ordinality) t,
         context_by_id(t.x) c, entity_by_id(c.root) e
    WHERE e.kind = 'class' AND e.kb_id = (p_kb).id AND t.concepts <> c.concepts
$$;

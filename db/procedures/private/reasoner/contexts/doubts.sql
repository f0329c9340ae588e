-- Finds the contexts that must be worked out again when rules go. In a large ontology nearly every context has any
-- other as a witness somewhere below it, so the doubt follows only the concepts that a parent makes use of.

-- These contexts, and all that have one of them as a witness, however far down.
-- A recursive query sizes its hash table by a wild estimate, up to work_mem; it grows as needed from a small one.
CREATE OR REPLACE FUNCTION with_dependent_contexts(p_contexts bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE
SET work_mem = '256kB' AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE dependent (id) AS (
            SELECT unnest(p_contexts) UNION SELECT l.context_id FROM dependent d, links_to(d.id) l
        )
        SELECT id FROM dependent);
END
$$;

-- The concepts of a context that have a derivation from one of p_lost, whether or not they have another. None leads
-- through p_firm.
CREATE OR REPLACE FUNCTION dependents(p_kb kb, p_context context, p_lost bigint[], p_firm bigint[] DEFAULT '{}')
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_fired rule[] := ARRAY(SELECT r FROM all_rules_from(p_context.concepts) r);
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE derivation AS MATERIALIZED (
            SELECT * FROM (SELECT * FROM subclass_derivations(p_context, v_fired)
                           UNION ALL SELECT * FROM witness_derivations(p_kb, p_context, v_fired)
                           UNION ALL SELECT * FROM data_witness_derivations(p_kb, p_context, v_fired)) d
            WHERE head <> ALL (p_firm)
        ), reached (concept) AS (
            SELECT unnest(p_lost) UNION SELECT d.head FROM reached r JOIN derivation d ON r.concept = ANY (d.premises)
        )
        SELECT concept FROM reached ORDER BY 1);
END
$$;

-- What the rule gives to this context, in which it fires, and to its parents. A NULL concept stands for a link.
CREATE OR REPLACE FUNCTION conclusions_in(p_kb kb, p_rule rule, p_context context)
RETURNS TABLE (context_id bigint, concept bigint) LANGUAGE sql STABLE AS $$
    SELECT (p_context).id, (p_rule).head WHERE (p_rule).kind = ANY (kinds_that('is_local'))
    UNION ALL
    SELECT l.context_id, (p_rule).head FROM links_to((p_context).id) l
    WHERE (p_rule).kind = 'existential' AND is_sub_role(l.role, (p_rule).role)
    UNION ALL
    SELECT l.context_id, passed.head
    FROM (SELECT * FROM links_from((p_context).id) l
          WHERE CASE (p_rule).kind WHEN 'existential' THEN is_sub_role(-l.role, (p_rule).role)
                                   ELSE abs(l.role) = abs((p_rule).role) AND l.filler = (p_rule).filler END OFFSET 0) l,
         context_by_id(l.witness_id) w,
         LATERAL (SELECT head FROM from_witness(p_kb, l.role, l.filler, w.concepts) UNION ALL SELECT NULL) passed
$$;

-- The rules must still be stored. p_touched are their contexts_touched.
CREATE OR REPLACE FUNCTION contexts_in_doubt(p_kb kb, p_rules rule[], p_touched bigint[]) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Past this many, following the doubt takes longer than it saves.
    c_most_followed CONSTANT integer := 400;
    -- A lifted rule may itself rest on what goes.
    v_going bigint[] := ARRAY(SELECT id FROM unnest(p_rules)
                              UNION ALL SELECT id FROM rule WHERE kb_id = p_kb.id AND origin = 'context');
    v_doubts shift[];
    v_known shift[] := '{}'::shift[];
    v_doubted bigint[];
BEGIN
    IF NOT has_any(p_touched) OR cardinality(p_touched) * cardinality(p_rules)::bigint > 100 * c_most_followed
       OR NOT act_through_premises(p_kb, p_rules) THEN
        RETURN with_dependent_contexts(p_touched);
    END IF;
    SELECT array_agg(ROW(ARRAY[context_id], array_remove(concepts, NULL))::shift),
           array_agg(context_id) FILTER (WHERE array_position(concepts, NULL) IS NOT NULL)
    INTO v_doubts, v_doubted
    FROM (SELECT given.context_id, array_agg(DISTINCT given.concept) AS concepts
          FROM unnest(p_touched) wanted, context_by_id(wanted) c,
               LATERAL (SELECT r FROM unnest(p_rules) r WHERE rule_body(r) <@ c.concepts OFFSET 0) fired (r),
               conclusions_in(p_kb, fired.r, c) given
          GROUP BY 1) by_context;

    WHILE has_any(v_doubts) LOOP
        IF cardinality(v_known) + cardinality(v_doubts) > c_most_followed THEN
            RETURN with_dependent_contexts(v_doubted || ARRAY(SELECT nodes[1] FROM unnest(v_known || v_doubts)));
        END IF;
        v_doubts := ARRAY(
            SELECT ROW(s.nodes, minus(dependents(p_kb, c, lost.concepts, spared.concepts), spared.concepts))::shift
            FROM unnest(v_doubts) s, context_by_id(s.nodes[1]) c,
                 LATERAL (SELECT close_locally('{}', c.seed, v_going) || ARRAY(
                     SELECT unnest(k.concepts) FROM unnest(v_known) k WHERE k.nodes = s.nodes) OFFSET 0
                 ) spared (concepts),
                 minus(s.concepts, spared.concepts) lost (concepts)
            WHERE has_any(lost.concepts));
        v_known := v_known || v_doubts;
        v_doubts := ARRAY(
            SELECT ROW(ARRAY[parent], array_agg(DISTINCT passed.head))::shift
            FROM unnest(v_doubts) s,
                 LATERAL (SELECT role, array_agg(context_id) AS ids FROM links_to(s.nodes[1]) GROUP BY role) l,
                 LATERAL (SELECT head FROM fired_existentials(p_kb, l.role, s.concepts) WHERE premise <> p_kb.id
                          UNION SELECT nothing() WHERE nothing() = ANY (s.concepts)) passed,
                 unnest(l.ids) parent
            GROUP BY parent);
    END LOOP;
    RETURN set_of(v_doubted || ARRAY(SELECT nodes[1] FROM unnest(v_known)));
END
$$;

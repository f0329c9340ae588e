-- With `not` or an aggregate, a new fact can take another away, and a lost one can bring one about. So once a change
-- has run its course, the clauses that watch are brought up to date, level by level, each for the subjects that the
-- change can bear on. Until then a fact may hold that is about to go, so a clash counts only at the end.

CREATE OR REPLACE FUNCTION defers_clashes(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN 'watch' = ANY ((p_kb).kinds) AND (p_kb).first_supposed IS NULL;

-- Each watch with the facts that it may see come or go.
-- xs is NULL if a context has lost its class, as any node may have.
CREATE OR REPLACE FUNCTION watches_set_off(p_kb kb, p_touches touch[])
RETURNS TABLE (watch rule, xs bigint[], ys bigint[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_nodes bigint[] := canonical_ids(p_kb, touched(p_touches, 'node'));
    v_shifts shift[] := whole_shifts(v_nodes, '{}') || ARRAY(
        SELECT ROW(canonical_ids(p_kb, array_agg(x)), concepts)::shift FROM unnest(p_touches)
        WHERE kind = 'doubted' GROUP BY concepts);
BEGIN
    RETURN QUERY
    SELECT r, canonical_ids(p_kb, t.xs), canonical_ids(p_kb, t.ys)
    FROM (SELECT p, array_agg(x) AS xs, array_agg(y) AS ys FROM unnest(p_touches) WHERE kind = 'fact' GROUP BY p) t,
         rules_on(t.p, 'watch') r
    UNION ALL
    SELECT r, s.nodes, NULL FROM unnest(v_shifts) s, rules_from(s.concepts, 'watch') r
    UNION ALL
    SELECT r, NULL, NULL FROM unnest(p_touches) t, context_by_id(t.x) c,
        rules_from(minus(t.concepts, c.concepts), 'watch') r
    WHERE t.kind = 'context';
    IF has_equality(p_kb) THEN
        RETURN QUERY
        SELECT r, merged.ids, merged.ids
        FROM (SELECT array_agg(n.id) FROM unnest(v_nodes) node, node_by_id(node) n WHERE n.canonical_id IS NOT NULL
              HAVING count(*) > 0) merged (ids), rules_of_kind(p_kb.id, 'watch') r
        WHERE r.premise IS NULL AND r.role IS NULL;
    END IF;
END
$$;

-- The conclusions of one level, or of any, that must be drawn again, each of these subjects, or with NULL, of all.
CREATE OR REPLACE FUNCTION conclusions_due(p_kb kb, p_level integer, p_touches touch[], p_all boolean)
RETURNS TABLE (conclusion rule, subjects bigint[], is_recursive boolean) LANGUAGE plpgsql AS $$
#variable_conflict use_column
BEGIN
    RETURN QUERY
    WITH walked AS MATERIALIZED (
        SELECT (watch).axiom_id, (watch).plan ->> 'label' AS label,
            ((watch).plan -> 'is_recursive')::boolean AS is_recursive,
               CASE WHEN xs IS NOT NULL THEN walk_to_pivots(p_kb, watch, xs, ys) END AS pivots
        FROM (SELECT * FROM watches_set_off(p_kb, p_touches) WHERE NOT p_all
              UNION ALL SELECT r, NULL, NULL FROM rules_of_kind(p_kb.id, 'watch') r WHERE p_all) w
        WHERE (((watch).plan -> 'level')::integer = p_level) IS NOT FALSE
    )
    SELECT r, due.subjects, due.is_recursive
    FROM (SELECT axiom_id, label, is_recursive,
                 CASE WHEN bool_and(pivots IS NOT NULL) THEN set_of(array_agg(pivot)) END AS subjects
          FROM walked LEFT JOIN LATERAL unnest(pivots) pivot ON true GROUP BY 1, 2, 3) due,
         rules_of_axiom(due.axiom_id) r
    WHERE r.kind = 'conclusion' AND r.plan ->> 'label' = due.label AND due.subjects IS DISTINCT FROM '{}';
END
$$;

CREATE OR REPLACE FUNCTION suspicions(p_touches touch[]) RETURNS touch[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT t FROM unnest(p_touches) t WHERE kind = 'suspected');

-- The clashes that were put off, if they are still there.
CREATE OR REPLACE FUNCTION judge_clashes(p_kb kb, p_touches touch[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_nodes bigint[] := canonical_ids(p_kb, touched(p_touches, 'suspected'));
    v_shifts shift[];
BEGIN
    IF NOT has_any(v_nodes) THEN
        RETURN '{}'::touch[];
    END IF;
    p_kb.kinds := array_remove(p_kb.kinds, 'watch');
    v_shifts := whole_shifts(v_nodes, '{}');
    RETURN ARRAY(SELECT t FROM infer(p_kb, '{}', clashes(p_kb, edges_of_nodes(p_kb, v_nodes), v_shifts), '{}',
        ARRAY(SELECT ROW(nodes, ARRAY[nothing()])::shift FROM unnest(v_shifts) WHERE nothing() = ANY (concepts)),
            '{}') t);
END
$$;

-- Every change ends here, before it is published. Returns its touches, with more.
-- With p_all, they need not be complete.
CREATE OR REPLACE FUNCTION settled(p_kb kb, p_touches touch[], p_all boolean DEFAULT false) RETURNS touch[]
LANGUAGE plpgsql AS $$
DECLARE
    v_level integer;
    v_due record;
    v_now fact[];
    v_drawn fact[];
    v_doubted fact[];
BEGIN
    FOR v_level IN
        SELECT DISTINCT (plan -> 'level')::integer FROM rules_of_kind(p_kb.id, 'watch') WHERE defers_clashes(p_kb)
        ORDER BY 1
    LOOP
        v_drawn := NULL;
        v_doubted := NULL;
        FOR v_due IN SELECT * FROM conclusions_due(p_kb, v_level, p_touches, p_all) LOOP
            v_now := queried_facts(p_kb, v_due.conclusion, CASE WHEN v_due.subjects IS NULL THEN 'all' ELSE 'about' END,
                                   coalesce(v_due.subjects, '{0}'));
            v_drawn := v_drawn || v_now;
            -- In a recursive clause, a match may rest on the very fact that it gives.
            v_doubted := v_doubted || ARRAY(
                SELECT f FROM unnest(derived_facts(v_due.conclusion, v_due.subjects)) f
                EXCEPT SELECT f FROM unnest(v_now) f WHERE NOT v_due.is_recursive);
        END LOOP;
        -- In this order, since what is drawn may rest on what is doubted.
        IF has_any(v_drawn) THEN
            p_touches := p_touches || extend_conclusions(p_kb, v_drawn);
        END IF;
        IF has_any(v_doubted) THEN
            p_touches := p_touches || withdraw(p_kb, '{}', '{}', p_doubted => v_doubted);
        END IF;
    END LOOP;
    RETURN p_touches || judge_clashes(p_kb, p_touches);
END
$$;

-- After the tables and the notices are done with them: the computed values that have come to nothing.
CREATE OR REPLACE FUNCTION drop_unused_values(p_kb kb, p_touches touch[]) RETURNS void LANGUAGE sql
RETURN drop_unused_literals(p_kb, ARRAY(SELECT y FROM unnest(p_touches) WHERE kind = 'underived'));

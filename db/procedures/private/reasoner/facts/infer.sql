-- Adds facts and rules, and all that follows from them.

CREATE OR REPLACE FUNCTION asserted_edges(p_kb kb, p_facts fact[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_equality(p_kb) THEN
        RETURN ARRAY(
            SELECT DISTINCT e
            FROM unnest(p_facts) f, canonical_of(f.subject) x, canonical_of(f.object) y,
                 both_ways(f.predicate, x.id, y.id, true) e
            WHERE f.object <> 0);
    END IF;
    RETURN edges_as_named(p_facts);
END
$$;

CREATE OR REPLACE FUNCTION stated_typings(p_facts fact[]) RETURNS typing[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT ROW(subject, predicate, true)::typing FROM unnest(p_facts) WHERE object = 0);
END
$$;

CREATE OR REPLACE FUNCTION edges_of_roles(p_roles bigint[]) RETURNS edge[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT e FROM unnest(p_roles) a_role, edges_with(a_role) e);
END
$$;

-- The rows of the property tables that these edges bear on, under every name of their ends.
CREATE OR REPLACE FUNCTION facts_touched(p_kb kb, p_edges edge[]) RETURNS SETOF touch LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_equality(p_kb) THEN
        RETURN QUERY
        SELECT 'fact'::touch_kind, s.role, x.id, y.id, NULL::bigint[]
        FROM edges_by_role(p_edges) b, super_roles(b.role) s, unnest(b.xs, b.ys) e (x, y),
             names_of(e.x) x, names_of(e.y) y
        WHERE is_named(p_kb.id, s.role);
    ELSE
        RETURN QUERY
        SELECT 'fact'::touch_kind, s.role, unnest(b.xs), unnest(b.ys), NULL::bigint[]
        FROM edges_by_role(p_edges) b, super_roles(b.role) s
        WHERE is_named(p_kb.id, s.role) AND s.role <> ALL (p_kb.unfilled);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION store_edges(p_edges edge[]) RETURNS edge[] LANGUAGE plpgsql AS $$
DECLARE
    v_new edge[];
BEGIN
    IF has_any(p_edges) THEN
        WITH stored AS (
            INSERT INTO edge SELECT DISTINCT * FROM unnest(p_edges) ORDER BY 1, 2, 3
            ON CONFLICT DO NOTHING RETURNING edge
        )
        SELECT array_agg(edge) INTO v_new FROM stored;
    END IF;
    RETURN v_new;
END
$$;

-- Runs the rules to their fixed point, each round on what the last one added. p_revisit and p_shifts are
-- stored already, and only need their consequences drawn.
CREATE OR REPLACE FUNCTION infer(
    p_kb kb, p_edges edge[], p_typings typing[], p_revisit edge[], p_shifts shift[], p_equalities equality[])
RETURNS SETOF touch LANGUAGE plpgsql AS $$
DECLARE
    v_clashing bigint;
    v_merged record;
    v_clashes typing[];
    v_matched fact[];
BEGIN
    LOOP
        PERFORM lock_edges(p_kb, p_edges);
        p_revisit := p_revisit || store_edges(p_edges);
        p_typings := p_typings || types_from_edges(p_kb, p_revisit);
        p_shifts := p_shifts || grow_nodes(p_kb, p_typings);
        PERFORM lock_equalities(p_kb, p_revisit, p_shifts);

        IF has_any(p_revisit) THEN
            RETURN QUERY SELECT * FROM facts_touched(p_kb, p_revisit);
        END IF;
        IF has_any(p_shifts) THEN
            RETURN QUERY
                SELECT 'node'::touch_kind, NULL::bigint, unnest(nodes), NULL::bigint, NULL::bigint[]
                FROM unnest(p_shifts);
            v_clashing := (SELECT nodes[1] FROM unnest(p_shifts) WHERE nothing() = ANY (concepts) LIMIT 1);
            IF v_clashing IS NOT NULL AND defers_clashes(p_kb) THEN
                RETURN QUERY
                    SELECT 'suspected'::touch_kind, NULL::bigint, unnest(nodes), NULL::bigint, NULL::bigint[]
                    FROM unnest(p_shifts) WHERE nothing() = ANY (concepts);
            ELSIF v_clashing IS NOT NULL AND NOT p_kb.loading THEN
                PERFORM refuse_clash(p_kb, type_goal(nothing(), v_clashing));
            END IF;
        END IF;
        -- What held already has a new support, which may be the first that is no echo.
        IF has_echoes(p_kb) THEN
            RETURN QUERY
                SELECT 'echo'::touch_kind, NULL::bigint, node, NULL::bigint, NULL::bigint[]
                FROM (SELECT node FROM unnest(p_typings) UNION SELECT x FROM unnest(p_edges)) supported;
        END IF;

        v_clashes := clashes(p_kb, p_revisit, p_shifts);
        IF v_clashes IS NOT NULL AND defers_clashes(p_kb) THEN
            RETURN QUERY
                SELECT 'suspected'::touch_kind, NULL::bigint, node, NULL::bigint, NULL::bigint[] FROM unnest(v_clashes);
            v_clashes := NULL;
        END IF;
        v_matched := CASE WHEN has_clauses(p_kb) THEN matched_facts(p_kb, 'fire', p_revisit, p_shifts) END;
        p_typings := types_from_shifts(p_kb, p_shifts) || v_clashes || given_typings(v_matched);
        p_edges := edges_from_edges(p_kb, p_revisit) || edges_from_shifts(p_kb, p_shifts) || derived_edges(v_matched);
        IF has_equality(p_kb) THEN
            p_equalities := p_equalities || equalities_from(p_kb, p_revisit, p_shifts);
        END IF;
        p_revisit := '{}';
        p_shifts := '{}';
        CONTINUE WHEN has_any(p_typings) OR has_any(p_edges);

        -- Merging waits for a quiet moment, so that no list of work holds an id that has become an alias.
        EXIT WHEN NOT has_any(p_equalities);
        v_merged := merge_nodes(p_kb, p_equalities);
        RETURN QUERY
        SELECT 'merged'::touch_kind, NULL::bigint, e.x, e.y, NULL::bigint[]
        FROM unnest(v_merged.links) e, rule_by_id(e.rule_id) r WHERE r.kind <> 'same';
        p_revisit := v_merged.edges;
        p_typings := v_merged.typings;
        -- A clause that names a new alias now matches what the canonical node had before.
        IF has_clauses(p_kb) THEN
            v_matched := named_conclusions(p_kb, ARRAY(SELECT node FROM unnest(p_typings)));
            p_typings := p_typings || given_typings(v_matched);
            p_edges := derived_edges(v_matched);
        END IF;
        p_equalities := '{}';
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION touched(p_touches touch[], p_kind touch_kind) RETURNS bigint[]
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT DISTINCT x FROM unnest(p_touches) WHERE kind = p_kind);
END
$$;

-- The facts must be distinct, locked, and new in `assertion`. p_newcomers are individuals that have no node yet.
CREATE OR REPLACE FUNCTION extend_facts(
    p_kb kb, p_facts fact[], p_newcomers bigint[], p_has_edges boolean DEFAULT false)
RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_edges edge[] := asserted_edges(p_kb, p_facts);
    v_typings typing[] := stated_typings(p_facts) || reseeding(p_newcomers);
    v_touches touch[];
BEGIN
    -- Among equals, an edge may be there already for another name. Its rows need new flags all the same.
    IF has_any(v_edges) AND NOT p_has_edges THEN
        INSERT INTO edge SELECT * FROM unnest(v_edges) e
        WHERE NOT has_equality(p_kb) OR NOT EXISTS (SELECT FROM edges_between(e.role, e.x, e.y) WHERE asserted)
        ORDER BY x;  -- Enough to keep the index's pages warm, and one key sorts far faster than three.
    END IF;
    v_touches := ARRAY(SELECT t FROM infer(p_kb, '{}', v_typings, v_edges, '{}', '{}') t);
    RETURN v_touches || inform_contexts(p_kb, v_touches);
END
$$;

-- For facts that a clause gives.
CREATE OR REPLACE FUNCTION extend_conclusions(p_kb kb, p_facts fact[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[] := ARRAY(
        SELECT t FROM infer(p_kb, derived_edges(p_facts), given_typings(p_facts), '{}', '{}', '{}') t);
BEGIN
    RETURN v_touches || inform_contexts(p_kb, v_touches);
END
$$;

CREATE OR REPLACE FUNCTION extend_rules(p_kb kb, p_rules rule[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[];
    v_targets bigint[];
    v_concluded fact[];
BEGIN
    IF NOT has_any(p_rules) THEN
        RETURN '{}'::touch[];
    END IF;
    p_kb.is_whole := widen_hold(p_kb, p_if_free => false);
    p_rules := ARRAY(
        SELECT ROW(nextval('working_id'), kb_id, origin, axiom_id, other_axioms, kind, premise, body, role, second_role,
                   target, head, data_range, filler, head_role, body_roles, other_target, reason, plan)::rule
        FROM unnest(p_rules));
    p_kb := store_rules(p_kb, '{}', p_rules);
    v_touches := extend_contexts(p_kb, p_rules);

    v_targets := ARRAY(
        SELECT DISTINCT c.id FROM unnest(p_rules) r, canonical_of(r.target) c
        WHERE r.kind = ANY (kinds_that('names_individual')));
    PERFORM check_groups(p_kb, v_targets);
    v_concluded := CASE WHEN has_clauses(p_kb) THEN all_concluded(p_kb, p_rules) END;
    v_touches := v_touches || ARRAY(
        SELECT t FROM infer(p_kb, derived_edges(v_concluded),
            reseeding(v_targets) || stated_about(p_kb, v_targets) || given_typings(v_concluded),
            edges_of_roles(roles_touched(p_kb, p_rules)), whole_shifts('{}', touched(v_touches, 'context')),
            stated_equalities(v_targets)) t);
    v_touches := v_touches || inform_contexts(p_kb, v_touches);
    RETURN v_touches || lift_cases(p_kb);
END
$$;

-- After a change of rules. See rules/cases.sql.
CREATE OR REPLACE FUNCTION lift_cases(p_kb kb) RETURNS touch[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT has_rules_that(p_kb, 'is_lifted') THEN
        RETURN '{}'::touch[];
    END IF;
    RETURN extend_rules(p_kb, ARRAY(SELECT r FROM finished_rules(p_kb.id, 'context', missing_liftings(p_kb)) r));
END
$$;

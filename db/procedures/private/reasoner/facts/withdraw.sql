-- Takes facts and rules away: overdeletes, then puts back what still follows.

-- Returns the loss of each class as a suspect at the canonical node.
CREATE OR REPLACE FUNCTION unstate(p_facts fact[]) RETURNS typing[] LANGUAGE plpgsql AS $$
DECLARE
    v_typings typing[] := stated_typings(p_facts);
    v_lost record;
BEGIN
    IF NOT has_any(v_typings) THEN
        RETURN '{}'::typing[];
    END IF;
    FOR v_lost IN SELECT concept, array_agg(node) AS nodes FROM unnest(v_typings) GROUP BY concept LOOP
        UPDATE node SET stated = array_remove(stated, v_lost.concept) WHERE id = ANY (v_lost.nodes);
    END LOOP;
    RETURN ARRAY(SELECT ROW(c.id, t.concept, true)::typing FROM unnest(v_typings) t, canonical_of(t.node) c);
END
$$;

-- Overdeletes all that the rules may have derived, while they are still stored.
CREATE OR REPLACE FUNCTION overdelete_rules(p_kb kb, p_rules rule[], p_contexts bigint[]) RETURNS touch[]
LANGUAGE plpgsql AS $$
DECLARE
    v_concluded fact[] := ARRAY(SELECT unnest(derived_facts(r, NULL)) FROM unnest(p_rules) r WHERE kind = 'conclusion');
BEGIN
    RETURN ARRAY(SELECT t FROM overdelete(p_kb,
        edges_of_roles(roles_touched(p_kb, p_rules)) || derived_edges(v_concluded),
        ARRAY(SELECT s FROM member_suspects(p_rules) s) || given_typings(v_concluded),
        whole_shifts('{}', p_contexts),
        ARRAY(SELECT canonical FROM same_suspects(p_rules)),
        false) t);
END
$$;

-- The assertions behind the asserted edges that were taken out, as far as they still stand.
-- The groups must not have been split yet.
CREATE OR REPLACE FUNCTION standing_assertions(p_touches touch[]) RETURNS fact[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(a.predicate, a.subject, a.object)::fact
        FROM (SELECT p, x, array_agg(y) AS ys FROM unnest(p_touches) WHERE kind = 'unasserted' GROUP BY p, x) lost,
             node_by_id(lost.x) n,
        LATERAL (
            SELECT a.* FROM unnest(lost.ys) y, names_of(y) name, assertions_of(lost.p, lost.x, name.id) a
            WHERE n.canonical_id IS NULL
            UNION ALL
            -- Trying every pair of names would cost the square of a group's size. Those still in place do no harm.
            SELECT a.* FROM group_members(n.canonical_id) m, assertions_about(lost.p, m.id) a) a);
END
$$;

-- The facts must be locked, and have left `assertion`. p_leavers are individuals to cut off from everything, and
-- p_doubted are conclusions of clauses.
CREATE OR REPLACE FUNCTION withdraw(
    p_kb kb, p_facts fact[], p_rules rule[], p_leavers bigint[] DEFAULT '{}', p_doubted fact[] DEFAULT NULL)
RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[] := '{}'::touch[];
    v_going rule[] := p_rules;
    v_contexts bigint[] := '{}'::bigint[];
    v_touched bigint[];
    v_stale bigint[];
    v_rounds integer := 0;
    v_standing fact[];
    v_members bigint[];
    v_regaining bigint[];
    v_shifts shift[];
    v_edges edge[];
    v_typings typing[];
    v_concluded fact[];
BEGIN
    IF has_any(p_facts) THEN
        PERFORM owe_sweep(p_kb, 2 * cardinality(p_facts));
        v_typings := unstate(p_facts);
        v_touches := ARRAY(
            SELECT t FROM overdelete(p_kb, asserted_edges(p_kb, p_facts), v_typings, '{}', '{}', true) t);
    ELSIF has_any(p_doubted) THEN
        PERFORM owe_sweep(p_kb, 2 * cardinality(p_doubted));
        v_touches := ARRAY(
            SELECT t FROM overdelete(p_kb, derived_edges(p_doubted), given_typings(p_doubted), '{}', '{}', true) t);
    ELSIF has_any(p_leavers) THEN
        v_touches := ARRAY(
            SELECT t FROM overdelete(p_kb, '{}', '{}', '{}',
                ARRAY(SELECT DISTINCT c.id FROM unnest(p_leavers) leaver, canonical_of(leaver) c), true) t);
    END IF;
    LOOP
        IF has_any(v_going) THEN
            v_touched := contexts_touched(p_kb, v_going);
            v_stale := contexts_in_doubt(p_kb, v_going, v_touched);
            v_touches := v_touches || overdelete_rules(p_kb, v_going, minus(v_touched || v_stale, v_contexts));
            v_contexts := v_contexts || minus(v_touched || v_stale, v_contexts);
            v_rounds := v_rounds + 1;
        END IF;
        v_going := CASE WHEN has_any(v_going) AND has_rules_that(p_kb, 'is_lifted')
                        THEN doubted_liftings(p_kb, v_going, v_stale) END;
        EXIT WHEN NOT contexts_read_facts(p_kb) AND v_going IS NULL;
        v_going := ARRAY(
            SELECT ROW(r.*)::rule
            FROM (SELECT * FROM doubted_nominal_copies(touched(v_touches, 'node'))
                  UNION SELECT * FROM doubted_global_copies(p_kb, v_touches, has_any(p_rules))
                  UNION SELECT * FROM unnest(v_going)
                  EXCEPT SELECT * FROM unnest(p_rules)) r);
        EXIT WHEN NOT has_any(v_going);
        p_kb.is_whole := widen_hold(p_kb, p_if_free => false);
        p_rules := p_rules || v_going;
    END LOOP;

    IF has_any(p_rules) OR has_equality(p_kb) THEN
        v_standing := standing_assertions(v_touches);
        v_members := split_groups(touched(v_touches, 'dissolved'));
        -- A value rule may name any former member, so whoever had a derived edge to one must try again.
        v_regaining := v_members || ARRAY(
            SELECT unnest(ARRAY[x, y]) FROM unnest(v_touches) WHERE kind = 'underived' AND has_any(v_members));
    END IF;
    IF has_any(p_rules) THEN
        -- Overdeleting may have made contexts of its own under the old rules.
        IF has_any(v_touches) OR v_rounds > 1 THEN
            v_stale := contexts_in_doubt(p_kb, p_rules, contexts_touched(p_kb, p_rules));
        END IF;
        p_kb := store_rules(p_kb, p_rules, '{}');
        v_touches := v_touches || reset_contexts(p_kb, v_stale);
    END IF;

    v_shifts := grow_nodes(p_kb, reseeding(minus(touched(v_touches, 'node') || v_members, p_leavers)));
    IF has_any(p_leavers) THEN
        UPDATE node SET context_id = NULL WHERE id = ANY (p_leavers);
    END IF;
    v_shifts := v_shifts || whole_shifts(v_regaining, v_contexts);
    v_edges := asserted_edges(p_kb, v_standing) || ARRAY(
        SELECT e FROM unnest(v_touches) t, both_ways(t.p, t.x, t.y, false) e
        WHERE t.kind = 'underived' AND is_still_derived(p_kb, t.p, t.x, t.y));
    v_typings := ARRAY(
        SELECT ROW(t.x, t.p, false)::typing FROM unnest(v_touches) t
        WHERE CASE WHEN t.kind = 'ungiven' THEN is_still_given(p_kb, t.x, t.p) ELSE false END);
    IF has_any(v_members) THEN
        v_typings := v_typings || stated_about(p_kb, v_members);
    END IF;
    IF has_clauses(p_kb) THEN
        v_concluded := still_concluded(p_kb, v_touches)
            || CASE WHEN has_any(v_members) THEN named_conclusions(p_kb, v_members) END;
        v_edges := v_edges || derived_edges(v_concluded);
        v_typings := v_typings || given_typings(v_concluded);
    END IF;

    v_touches := v_touches || ARRAY(
        SELECT t FROM infer(p_kb, v_edges, v_typings, '{}', v_shifts,
                            CASE WHEN has_any(v_members) THEN stated_equalities(v_members) END) t);
    v_touches := v_touches || inform_contexts(p_kb, v_touches);
    RETURN v_touches || CASE WHEN has_any(p_rules) THEN lift_cases(p_kb) END;
END
$$;

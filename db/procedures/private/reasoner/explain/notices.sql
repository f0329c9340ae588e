-- Tells the consequences of a change.

-- "sugar(Petrus, dry), and whatever has a sugar is a Wine"
CREATE OR REPLACE FUNCTION reason_line(p_kb kb, p_nodes proof_node[], p_place integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_step record := visible_step(p_nodes, p_place);
    v_premises text[];
    v_premise integer;
BEGIN
    FOREACH v_premise IN ARRAY v_step.premises LOOP
        v_premises := v_premises || clip(goal_text(p_kb, p_nodes[v_premise].goal), 500);
    END LOOP;
    RETURN concat_ws(', and ', listing(v_premises),
        coalesce(axioms_in_words(p_kb, v_step.axioms), logic_words(p_nodes[p_place].name)));
END
$$;

-- The subsumptions that came or went, but for those that an axiom states outright.
CREATE OR REPLACE FUNCTION tbox_news(p_kb kb, p_touches touch[], p_subroles_before goal[], p_subroles_after goal[])
RETURNS TABLE (verb text, goal goal) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT side.verb, class_goal(concept, t.class)
    FROM classes_touched(p_kb, p_touches) t,
         LATERAL (VALUES ('inferred', t.after, t.before), ('un-inferred', t.before, t.after)) side (verb, more, fewer),
         unnest(minus(side.more, side.fewer)) concept
    WHERE (concept = nothing()
           OR (is_named(p_kb.id, concept) AND nothing() <> ALL (side.more) AND nothing() <> ALL (side.fewer)))
      AND NOT EXISTS (SELECT FROM rules_from(ARRAY[t.class], 'subclass') r WHERE r.head = concept)
    UNION ALL
    SELECT 'inferred', g
    FROM (SELECT * FROM unnest(p_subroles_after) EXCEPT SELECT * FROM unnest(p_subroles_before)) fresh,
         subrole_goal(fresh.p, fresh.x) g
    WHERE NOT EXISTS (SELECT FROM rules_on(fresh.x, 'subproperty') r WHERE r.head_role = fresh.p)
    UNION ALL
    SELECT 'un-inferred', subrole_goal(gone.p, gone.x)
    FROM (SELECT * FROM unnest(p_subroles_before) EXCEPT SELECT * FROM unnest(p_subroles_after)) gone;
END
$$;

-- Merges count as news only if no group was taken apart, since those that it finds again are not new.
CREATE OR REPLACE FUNCTION equality_news(p_touches touch[]) RETURNS TABLE (verb text, goal goal)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT 'un-inferred', same_goal(t.x, t.y)
    FROM unnest(p_touches) t, canonical_of(t.x) x, canonical_of(t.y) y
    WHERE t.kind = 'parted' AND x.id <> y.id
    UNION ALL
    SELECT 'inferred', same_goal(t.x, t.y)
    FROM unnest(p_touches) t
    WHERE t.kind = 'merged' AND NOT EXISTS (SELECT FROM unnest(p_touches) WHERE kind = 'parted');
END
$$;

-- The rows that came or went, and after a deletion those that stay for another reason.
CREATE OR REPLACE FUNCTION fact_news(p_changes row_change[], p_touches touch[], p_deleted fact[]) RETURNS news[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_deleted) THEN
        RETURN ARRAY(
            SELECT ROW(2, CASE kind WHEN 'inserted' THEN 'inferred' ELSE 'un-inferred' END,
                       fact_goal(ROW(predicate, subject, object)))::news
            FROM unnest(p_changes) WHERE kind <> 'updated' AND NOT asserted);
    END IF;
    RETURN ARRAY(
        SELECT ROW(CASE kind WHEN 'updated' THEN 3 ELSE 2 END,
                   CASE kind WHEN 'inserted' THEN 'inferred' WHEN 'deleted' THEN 'un-inferred' ELSE 'kept' END,
                   fact_goal(ROW(predicate, subject, object)))::news
        FROM (SELECT kind, predicate, subject, object FROM unnest(p_changes) WHERE NOT asserted
              UNION ALL
              SELECT 'updated', concept, t.x, 0 FROM unnest(p_touches) t, node_by_id(t.x) n, unnest(t.concepts) concept
              WHERE t.kind = 'doubted' AND concept = ANY (n.shown_inferred) AND concept <> ALL (n.stated)
              EXCEPT
              SELECT 'deleted', * FROM unnest(p_deleted)) c);
END
$$;

CREATE OR REPLACE FUNCTION deleted_text(p_kb kb, p_deleted fact[]) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_fact fact;
    v_texts text[] := '{}'::text[];
BEGIN
    IF cardinality(p_deleted) > 3 THEN
        RETURN format('the %s deleted facts', cardinality(p_deleted));
    END IF;
    FOREACH v_fact IN ARRAY p_deleted || '{}'::fact[] LOOP
        v_texts := v_texts || clip(fact_text(p_kb, v_fact.predicate, v_fact.subject, v_fact.object), 500);
    END LOOP;
    RETURN listing(v_texts);
END
$$;

-- p_cause names what was deleted, if that was not p_deleted.
CREATE OR REPLACE FUNCTION announce(
    p_kb kb, p_changes row_change[], p_touches touch[], p_deleted fact[], p_cause text DEFAULT NULL,
    p_subroles_before goal[] DEFAULT '{}', p_subroles_after goal[] DEFAULT NULL)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    -- Enough for any ordinary reason. Past it, a notice gives one step without checking that it is the shortest.
    c_budget CONSTANT integer := 300;
    v_all news[] := fact_news(p_changes, p_touches, p_deleted);
    v_news news;
    v_goals goal[];
    v_verbs text[];
    v_to_prove goal[];
    v_nodes proof_node[];
    v_place integer := 0;
BEGIN
    IF p_subroles_after IS NOT NULL THEN
        v_all := v_all || ARRAY(
            SELECT ROW(1, verb, goal)::news FROM tbox_news(p_kb, p_touches, p_subroles_before, p_subroles_after));
    END IF;
    IF has_equality(p_kb) OR p_cause IS NOT NULL THEN
        v_all := v_all || ARRAY(SELECT ROW(1, verb, goal)::news FROM equality_news(p_touches));
    END IF;
    IF NOT has_any(v_all) THEN
        RETURN;
    END IF;

    -- A goal may come twice.
    FOR v_news IN
        SELECT * FROM unnest(v_all) ORDER BY rank, (goal).kind, (goal).p, (goal).x, (goal).y, (goal).trail
        LIMIT 2 * max_notices()
    LOOP
        CONTINUE WHEN v_news.goal = ANY (v_goals) OR cardinality(v_goals) = max_notices();
        v_goals := v_goals || v_news.goal;
        v_verbs := v_verbs || v_news.verb;
        IF v_news.verb <> 'un-inferred' THEN
            v_to_prove := v_to_prove || v_news.goal;
        END IF;
    END LOOP;

    IF v_to_prove IS NOT NULL THEN
        v_nodes := search_proofs(p_kb, v_to_prove, ROW(NULL, NULL, quick_breadth()), c_budget);
        FOR v_number IN 1 .. cardinality(v_to_prove) LOOP
            CONTINUE WHEN v_nodes[v_number].proved;
            v_nodes := search_proofs(p_kb, v_to_prove, ROW(NULL, NULL, 3), c_budget);
            EXIT;
        END LOOP;
    END IF;
    IF p_cause IS NULL AND 'un-inferred' = ANY (v_verbs) THEN
        p_cause := deleted_text(p_kb, p_deleted);
    END IF;

    FOR v_number IN 1 .. cardinality(v_goals) LOOP
        IF v_verbs[v_number] = 'un-inferred' THEN
            -- Without a cause, it rested on a `not` or an aggregate.
            RAISE NOTICE 'un-inferred %: %, nothing implies it', escaped(clip(goal_text(p_kb, v_goals[v_number]), 500)),
                coalesce('without ' || escaped(p_cause), 'with what is known now');
        ELSE
            v_place := v_place + 1;
            RAISE NOTICE '%', escaped(format(
                CASE v_verbs[v_number] WHEN 'kept' THEN '%s still holds, from %s' ELSE 'inferred %s: %s' END,
                clip(goal_text(p_kb, v_goals[v_number]), 500), reason_line(p_kb, v_nodes, v_place)));
        END IF;
    END LOOP;
    IF cardinality(v_all) > max_notices() THEN
        PERFORM say('and ' || counts)
        FROM (SELECT concat_ws(' and ',
                  nullif(count(*) FILTER (WHERE verb = 'inferred')
                         - cardinality(array_positions(v_verbs, 'inferred')), 0) || ' more inferred',
                  nullif(count(*) FILTER (WHERE verb = 'un-inferred')
                         - cardinality(array_positions(v_verbs, 'un-inferred')), 0) || ' more un-inferred')
              FROM unnest(v_all)) rest (counts)
        WHERE counts <> '';
    END IF;
END
$$;

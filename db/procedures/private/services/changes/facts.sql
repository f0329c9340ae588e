-- The one way in for changes of facts, whether they come from a call, a file, direct DML or a mapped table.

-- The plan for a few facts takes the tables to be as the reasoner left them, which they are not during direct DML.
CREATE OR REPLACE FUNCTION may_plan_few(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_kb.supposing OR p_kb.written_directly OR has_echoes(p_kb) OR contexts_read_facts(p_kb) THEN
        RETURN false;
    ELSIF current_setting('ontomind_private.direct_rows', true) <> '' THEN
        RETURN NOT EXISTS (
            SELECT FROM pending_fact WHERE transaction = pg_current_xact_id() AND kb_id = p_kb.id
                                       AND batch = (SELECT number FROM current_batch(p_kb.id)));
    END IF;
    RETURN true;
END
$$;

-- Judged by the end state, so that one statement may delete a fact together with what it implies.
CREATE OR REPLACE FUNCTION refuse_if_still_true(p_kb kb, p_deleted fact[], p_erased fact[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_not_ours fact;
BEGIN
    SELECT * INTO v_not_ours
    FROM (SELECT * FROM unnest(p_deleted) EXCEPT SELECT * FROM unnest(p_erased)) f
    WHERE holds(f.predicate, f.subject, f.object)
    LIMIT 1;
    IF FOUND THEN
        PERFORM refuse_discreetly(p_kb, 'only_inferred', 'delete a fact of %s that holds for another reason');
        PERFORM refuse_deleting_mapped(p_kb, ARRAY[v_not_ours]);
        PERFORM refuse_deleting(p_kb, fact_goal(v_not_ours));
    END IF;
END
$$;

-- p_newcomers are individuals that have no node yet.
CREATE OR REPLACE FUNCTION change_facts(
    p_kb kb, p_deleted fact[], p_added assertion[], p_newcomers bigint[], p_retracted assertion[] DEFAULT NULL,
    OUT deleted integer, OUT added integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_is_few boolean := coalesce(cardinality(p_deleted), 0) + coalesce(cardinality(p_added), 0)
                        + coalesce(cardinality(p_retracted), 0) BETWEEN 1 AND few();
    v_going fact[];
    v_coming fact[];
    v_plan small_change;
    v_erased fact[] := '{}'::fact[];
    v_deleted fact[] := '{}'::fact[];
    v_added fact[];
    v_touches touch[] := '{}'::touch[];
    v_changes row_change[];
    v_done text;
BEGIN
    IF v_is_few OR NOT p_kb.is_whole THEN
        v_going := p_deleted || facts_of_assertions(p_retracted);
        v_coming := facts_of_assertions(p_added);
        IF v_is_few AND may_plan_few(p_kb) AND (p_kb.derived_from = 'facts' AND has_any(v_going)) IS NOT TRUE THEN
            v_plan := plan_few_facts(p_kb, v_going, v_coming, p_newcomers || '{}'::bigint[]);
        END IF;
        IF v_plan.steps IS NULL THEN
            PERFORM lock_facts(p_kb, v_going, v_coming, p_newcomers);
        END IF;
    END IF;

    deleted := 0;
    IF has_any(p_deleted) OR has_any(p_retracted) THEN
        v_erased := erase_assertions(p_kb, p_deleted);
        v_deleted := retract_assertions(p_retracted);
        deleted := cardinality(v_erased) + cardinality(v_deleted);
        v_deleted := unmapped_among(p_kb, v_erased) || v_deleted;
    END IF;
    v_added := CASE WHEN has_any(p_added) THEN record_assertions(p_added) ELSE '{}' END;
    added := cardinality(v_added);

    IF v_plan.steps IS NOT NULL AND cardinality(v_deleted) = cardinality(v_going) AND added = cardinality(v_coming) THEN
        IF v_plan.is_recipe THEN
            PERFORM keep_recipe(p_kb, v_plan, p_added, p_newcomers);
        END IF;
        IF v_plan.sets_off THEN
            SELECT * INTO v_changes, v_touches
            FROM carry_out_with_clauses(p_kb, v_plan, v_going, v_coming, p_newcomers);
        ELSE
            v_done := carry_out(p_kb, v_plan, v_going, v_coming, p_newcomers);
            v_changes := v_plan.steps;
            v_touches := v_plan.doubted;
        END IF;
    ELSE
        IF has_any(v_deleted) THEN
            v_touches := withdraw(p_kb, v_deleted, '{}');
            IF p_kb.derived_from = 'facts' THEN
                v_touches := v_touches || withdraw_derived(p_kb, 'a deleted fact');
                p_kb := reopen(p_kb);
            END IF;
        END IF;
        IF has_any(v_added) OR has_any(p_newcomers) THEN
            v_touches := v_touches || extend_facts(p_kb, v_added, p_newcomers);
        END IF;
        IF defers_clashes(p_kb) THEN
            v_touches := settled(p_kb, v_touches);
        END IF;
        IF cardinality(p_deleted) > cardinality(v_erased) THEN
            PERFORM refuse_if_still_true(p_kb, p_deleted, v_erased);
        END IF;
        IF p_kb.supposing OR NOT has_any(v_touches) THEN
            RETURN;
        END IF;
        v_changes := publish(p_kb, v_touches, p_newcomers);
    END IF;
    IF explaining() AND NOT is_discreet(p_kb) THEN
        v_done := announce(p_kb, v_changes, v_touches, v_deleted);
    END IF;
    IF has_clauses(p_kb) THEN
        v_deleted := v_deleted || ARRAY(
            SELECT ROW(predicate, subject, object)::fact FROM unnest(v_changes) WHERE kind = 'deleted' AND object <> 0
            UNION SELECT ROW(p, x, y)::fact FROM unnest(v_touches) WHERE kind = 'underived');
    END IF;
    IF cardinality(v_deleted) > 1 THEN
        PERFORM drop_unused_literals(p_kb, ARRAY(SELECT object FROM unnest(v_deleted) WHERE object <> 0));
    ELSIF v_deleted[1].object <> 0 THEN
        v_done := drop_unused_literals(p_kb, ARRAY[v_deleted[1].object]);
    END IF;
END
$$;

-- The same where nothing is withdrawn. Returns how many facts were new.
CREATE OR REPLACE FUNCTION assert_facts(p_kb kb, p_added assertion[], p_newcomers bigint[]) RETURNS integer
LANGUAGE plpgsql AS $$
BEGIN
    IF has_any(p_newcomers) AND cardinality(p_added) <= few() AND may_plan_few(p_kb)
       AND follow_recipe(p_kb, p_added, p_newcomers) THEN
        RETURN cardinality(p_added);
    END IF;
    RETURN (change_facts(p_kb, '{}', p_added, p_newcomers)).added;
END
$$;

CREATE OR REPLACE FUNCTION say_unchanged(p_count bigint, p_total bigint, p_only_fact text, p_state text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    IF p_total = 0 THEN
        PERFORM say('no facts were given; nothing changed');
    ELSIF p_count > 0 THEN
        PERFORM say(CASE WHEN p_total = 1 THEN format('%s %s; nothing changed', clip(p_only_fact, 500), p_state)
                         ELSE format('%s of the %s facts given changed nothing: each %s',
                                     p_count, p_total, p_state) END);
    END IF;
END
$$;

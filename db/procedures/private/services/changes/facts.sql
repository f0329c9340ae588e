-- The one way in for changes of facts, whether they come from a call, a file, direct DML or a mapped table.

-- The plan for one fact takes the tables to be as the reasoner left them, which they are not during direct DML.
CREATE OR REPLACE FUNCTION may_change_singly(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT p_kb.is_whole OR p_kb.supposing OR p_kb.written_directly OR has_echoes(p_kb) OR contexts_read_facts(p_kb) THEN
        RETURN false;
    ELSIF pg_trigger_depth() > 0 THEN
        RETURN NOT EXISTS (
            SELECT FROM pending_fact WHERE transaction = pg_current_xact_id() AND kb_id = p_kb.id
                                       AND batch = (SELECT number FROM current_batch(p_kb.id, 'facts')));
    END IF;
    RETURN true;
END
$$;

-- p_newcomers are individuals that have no node yet.
CREATE OR REPLACE FUNCTION change_facts(
    p_kb kb, p_deleted fact[], p_added assertion[], p_newcomers bigint[], p_retracted assertion[] DEFAULT NULL,
    OUT deleted integer, OUT added integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_erased fact[];
    v_retracted fact[];
    v_deleted fact[];
    v_added fact[];
    v_touches touch[] := '{}'::touch[];
    v_not_ours fact;
    v_changes row_change[];
BEGIN
    IF NOT p_kb.is_whole THEN
        PERFORM lock_facts(p_kb, p_deleted || facts_of_assertions(p_retracted), facts_of_assertions(p_added), p_newcomers);
    END IF;
    v_erased := erase_assertions(p_kb, p_deleted);
    v_retracted := retract_assertions(p_retracted);
    v_deleted := unmapped_among(p_kb, v_erased) || v_retracted;
    IF cardinality(v_deleted) = 1 AND coalesce(cardinality(p_deleted), 0) = cardinality(v_erased)
       AND NOT has_any(p_added) AND NOT has_any(p_newcomers)
       AND may_change_singly(p_kb) AND change_one_fact(p_kb, v_deleted[1], false)
    THEN
        IF v_deleted[1].object <> 0 THEN
            PERFORM drop_unused_literals(p_kb, ARRAY[v_deleted[1].object]);
        END IF;
        deleted := cardinality(v_erased) + cardinality(v_retracted);
        added := 0;
        RETURN;
    ELSIF has_any(v_deleted) THEN
        v_touches := withdraw(p_kb, v_deleted, '{}');
    END IF;
    v_added := record_assertions(p_added);
    IF cardinality(v_added) = 1 AND NOT has_any(p_deleted) AND NOT has_any(v_deleted)
       AND coalesce(p_newcomers <@ ARRAY[v_added[1].subject, v_added[1].object], true)
       AND may_change_singly(p_kb) AND change_one_fact(p_kb, v_added[1], true)
    THEN
        deleted := 0;
        added := 1;
        RETURN;
    ELSIF has_any(v_added) OR has_any(p_newcomers) THEN
        v_touches := v_touches || extend_facts(p_kb, v_added, p_newcomers);
    END IF;
    deleted := cardinality(v_erased) + cardinality(v_retracted);
    added := cardinality(v_added);

    -- Judged by the end state, so that one statement may delete a fact together with what it implies.
    IF cardinality(p_deleted) > cardinality(v_erased) THEN
        SELECT * INTO v_not_ours
        FROM (SELECT * FROM unnest(p_deleted) EXCEPT SELECT * FROM unnest(v_erased)) f
        WHERE holds(f.predicate, f.subject, f.object)
        LIMIT 1;
        IF FOUND THEN
            PERFORM refuse_discreetly(p_kb, 'only_inferred', 'delete a fact of %s that holds for another reason');
            PERFORM refuse_deleting_mapped(p_kb, ARRAY[v_not_ours]);
            PERFORM refuse_deleting(p_kb, fact_goal(v_not_ours));
        END IF;
    END IF;
    IF p_kb.supposing THEN
        RETURN;
    END IF;

    v_changes := publish(p_kb, v_touches);
    IF explaining() AND NOT p_kb.discreet THEN
        PERFORM announce(p_kb, v_changes, v_touches, v_deleted);
    END IF;
    IF has_any(v_deleted) THEN
        PERFORM drop_unused_literals(p_kb, ARRAY(SELECT object FROM unnest(v_deleted) WHERE object <> 0));
    END IF;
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

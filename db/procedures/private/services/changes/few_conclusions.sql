-- The plan for a few facts, where clauses read them. Once the facts are stored, the clauses say what comes and goes
-- with them. If that is little, and nothing reads it in turn, it is planned in the same way.

CREATE OR REPLACE FUNCTION read_by_clauses(p_concepts bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT premise FROM rule
        WHERE premise = ANY (p_concepts) AND kind = ANY (kinds_that('reads_a_clause_atom')));
END
$$;

-- NULL if a node may be losing a concept that a clause reads, and that may then hold itself up.
CREATE OR REPLACE FUNCTION as_clauses_see_it(
    p_kb kb, p_plan small_change, p_ends link_end[], p_ids bigint[], p_before node[])
RETURNS small_change LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_end link_end;
    v_node node;
    v_old node;
    v_had bigint[];
    v_read bigint[];
BEGIN
    FOREACH v_end IN ARRAY p_ends LOOP
        p_plan.sets_off := p_plan.sets_off OR v_end.is_read;
    END LOOP;
    FOREACH v_node IN ARRAY p_plan.nodes LOOP
        v_old := p_before[array_position(p_ids, v_node.id)];
        p_plan.before := p_plan.before || v_old;
        SELECT read_by_clauses(concepts) INTO v_had FROM context WHERE id = v_old.context_id;
        IF has_any(v_had) AND NOT (v_old.stated <@ v_node.stated AND v_old.given <@ v_node.given)
           AND NOT v_had <@ close_locally('{}', p_kb.id || v_node.stated) THEN
            RETURN NULL;
        END IF;
        SELECT read_by_clauses(concepts) INTO v_read FROM context WHERE id = v_node.context_id;
        CONTINUE WHEN v_read <@ coalesce(v_had, '{}');
        p_plan.gains := p_plan.gains || ROW(ARRAY[v_node.id], minus(v_read, v_had))::shift;
        p_plan.sets_off := true;
    END LOOP;
    p_plan.is_recipe := p_plan.is_recipe AND NOT p_plan.sets_off;
    RETURN p_plan;
END
$$;

CREATE OR REPLACE FUNCTION is_stored_conclusion(p_fact fact) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_fact.object = 0 THEN
        PERFORM FROM node WHERE id = p_fact.subject AND p_fact.predicate = ANY (given);
    ELSE
        PERFORM FROM edge WHERE role = p_fact.predicate AND x = p_fact.subject AND y = p_fact.object AND NOT asserted;
    END IF;
    RETURN FOUND;
END
$$;

-- p_drawn_anew is a clause that is known not to give it.
CREATE OR REPLACE FUNCTION has_any_support(p_kb kb, p_fact fact, p_drawn_anew bigint) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    v_rule rule;
    v_has_axioms boolean := has_rules_that(p_kb, 'links_its_subject');
BEGIN
    FOR v_rule IN
        SELECT * FROM rule WHERE head = p_fact.predicate UNION ALL SELECT * FROM rule WHERE head_role = p_fact.predicate
    LOOP
        CONTINUE WHEN v_rule.id = p_drawn_anew OR v_rule.kb_id <> p_kb.id;
        IF v_rule.kind <> 'conclusion' THEN
            v_has_axioms := true;
        ELSIF p_fact = ANY (queried_facts(p_kb, v_rule, 'again', ARRAY[p_fact.subject], ARRAY[p_fact.object])) THEN
            RETURN true;
        END IF;
    END LOOP;
    RETURN v_has_axioms AND CASE p_fact.object WHEN 0 THEN is_still_given(p_kb, p_fact.subject, p_fact.predicate)
                                 ELSE is_still_derived(p_kb, p_fact.predicate, p_fact.subject, p_fact.object) END;
END
$$;

-- Adds what the clauses that watch now give, and no longer give. `anew` has the clause for each that is doubted, if it
-- is one of these. NULLs if that is not little, or if one may rest on itself.
CREATE OR REPLACE FUNCTION watched_conclusions(
    p_kb kb, p_touches touch[], INOUT doubted fact[], INOUT drawn fact[], OUT anew bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_due record;
    v_now fact[];
    v_fact fact;
BEGIN
    FOR v_due IN SELECT * FROM conclusions_due(p_kb, NULL, p_touches, false) LOOP
        v_now := CASE WHEN NOT v_due.is_recursive AND cardinality(v_due.subjects) <= few()
                      THEN queried_facts(p_kb, v_due.conclusion, 'about', v_due.subjects) || '{}'::fact[] END;
        IF coalesce(cardinality(v_now) > few(), true) THEN
            doubted := NULL;
            RETURN;
        END IF;
        drawn := drawn || v_now;
        FOREACH v_fact IN ARRAY derived_facts(v_due.conclusion, v_due.subjects) LOOP
            CONTINUE WHEN v_fact = ANY (v_now);
            doubted := doubted || v_fact;
            anew[cardinality(doubted)] := (v_due.conclusion).id;
        END LOOP;
    END LOOP;
END
$$;

-- Makes that change of the conclusions, and writes it together with p_steps. Returns all the steps, or NULL if the
-- general plan must take over. That is so where a doubted one has another support, which may be part of a cycle.
CREATE OR REPLACE FUNCTION change_few_conclusions(
    p_kb kb, p_steps row_change[], p_doubted fact[], p_anew bigint[], p_drawn fact[])
RETURNS row_change[] LANGUAGE plpgsql AS $$
DECLARE
    v_plan small_change := ROW('{}', '{}', '{}', false, false, NULL, NULL);
    v_coming fact[] := '{}'::fact[];
    v_kept fact[];
    v_fact fact;
    v_done text;
BEGIN
    IF p_doubted IS NULL OR cardinality(p_doubted || p_drawn) > few() THEN
        RETURN NULL;
    END IF;
    FOREACH v_fact IN ARRAY p_drawn LOOP
        IF is_stored_conclusion(v_fact) THEN
            v_kept := v_kept || v_fact;
        ELSIF v_fact <> ALL (v_coming) THEN
            v_coming := v_coming || v_fact;
        END IF;
    END LOOP;
    IF has_any(v_kept) THEN
        PERFORM lock_edges(p_kb, derived_edges(v_kept), ARRAY(SELECT subject FROM unnest(v_kept)));
    END IF;
    IF has_any(p_doubted || v_coming) THEN
        v_plan := plan_few_facts(p_kb, p_doubted, v_coming, '{}', p_asserted => false);
        IF v_plan.sets_off IS NOT FALSE OR EXISTS (
            SELECT FROM unnest(p_steps) one JOIN unnest(v_plan.steps) other USING (predicate, subject, object)) THEN
            RETURN NULL;
        END IF;
    END IF;
    -- Only now that they are locked.
    FOREACH v_fact IN ARRAY p_doubted || v_kept || v_coming LOOP
        IF is_stored_conclusion(v_fact) = (v_fact = ANY (v_coming)) OR (v_fact = ANY (p_doubted)
           AND has_any_support(p_kb, v_fact, p_anew[array_position(p_doubted, v_fact)])) THEN
            RETURN NULL;
        END IF;
    END LOOP;
    v_plan.steps := p_steps || v_plan.steps;
    v_done := carry_out(p_kb, v_plan, p_doubted, v_coming, '{}', p_asserted => false);
    RETURN v_plan.steps;
END
$$;

-- As carry_out, for a plan that sets off clauses.
CREATE OR REPLACE FUNCTION carry_out_with_clauses(
    p_kb kb, p_plan small_change, p_going fact[], p_coming fact[], p_new bigint[],
    OUT changes row_change[], OUT touches touch[])
LANGUAGE plpgsql AS $$
DECLARE
    v_steps row_change[] := p_plan.steps;
    v_lost edge[] := CASE WHEN has_any(p_going) THEN edges_as_named(p_going) END;
    v_gained edge[] := CASE WHEN has_any(p_coming) THEN edges_as_named(p_coming) END;
    v_doubted fact[] := '{}'::fact[] || CASE WHEN has_any(v_lost) THEN matched_facts(p_kb, 'doubt', v_lost, NULL) END;
    v_drawn fact[] := '{}'::fact[];
    v_watched record;
    v_node node;
    v_done text;
BEGIN
    p_plan.steps := '{}';
    v_done := carry_out(p_kb, p_plan, p_going, p_coming, p_new);
    IF has_any(v_gained) OR has_any(p_plan.gains) THEN
        v_drawn := v_drawn || matched_facts(p_kb, 'fire', v_gained, p_plan.gains);
    END IF;
    IF defers_clashes(p_kb) THEN
        touches := ARRAY(SELECT t FROM facts_touched(p_kb, v_lost || v_gained) t
                         UNION ALL SELECT ROW('node', NULL, nodes[1], NULL, NULL)::touch FROM unnest(p_plan.gains));
        v_watched := watched_conclusions(p_kb, touches, v_doubted, v_drawn);
        changes := change_few_conclusions(p_kb, v_steps, v_watched.doubted, v_watched.anew, v_watched.drawn);
    ELSE
        changes := change_few_conclusions(p_kb, v_steps, v_doubted, NULL, v_drawn);
    END IF;
    IF changes IS NOT NULL THEN
        touches := p_plan.doubted;
        RETURN;
    END IF;

    -- The tables still show the nodes as they were.
    touches := p_plan.doubted || ARRAY(SELECT t FROM facts_touched(p_kb, v_lost || v_gained) t);
    FOREACH v_node IN ARRAY p_plan.before || '{}'::node[] LOOP
        UPDATE node SET shown_stated = v_node.shown_stated, shown_inferred = v_node.shown_inferred WHERE id = v_node.id;
        touches := touches || ROW('node', NULL, v_node.id, NULL, NULL)::touch;
    END LOOP;
    touches := touches || extend_conclusions(p_kb, v_drawn);
    IF has_any(v_doubted) THEN
        touches := touches || withdraw(p_kb, '{}', '{}', p_doubted => v_doubted);
    END IF;
    touches := settled(p_kb, touches);
    changes := publish(p_kb, touches, p_new);
END
$$;

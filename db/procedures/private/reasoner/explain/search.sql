-- Finds proofs on demand, by searching backwards from what is stored. It writes nothing.

-- The breadth of a first, quick search, which turns to unnamed individuals only as a last resort.
CREATE OR REPLACE FUNCTION quick_breadth() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 1;

-- A search without some fact takes on trust what only a recursive rule could make rest on that fact: equalities, the
-- links of a chain, and the concepts at the far end of a link. See publish/echoes.sql.
CREATE OR REPLACE FUNCTION is_trusting(p_search search) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN ((p_search).without_fact).predicate IS NOT NULL;

-- Expands goals breadth first. An inference counts only once all its premises are proved, so no proof is circular.
-- The first nodes of the result are p_goals, which must be distinct. A goal that the budget left unproved keeps
-- its first inference, with `proved` false.
CREATE OR REPLACE FUNCTION search_proofs(p_kb kb, p_goals goal[], p_search search, p_budget integer)
RETURNS proof_node[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_goals goal[] := p_goals;
    v_keys bigint[] := ARRAY(SELECT hash_record_extended(g, 0) FROM unnest(p_goals) g);
    -- by goal: the inference that proved it
    v_chosen integer[] := array_fill(NULL::integer, ARRAY[cardinality(p_goals)]);
    v_first integer[] := v_chosen;
    v_open integer := cardinality(p_goals);
    v_banned bigint[] := '{}'::bigint[];
    -- By inference. Its premises are v_premises[v_starts[i] .. v_starts[i + 1] - 1].
    v_names text[];
    v_rules bigint[];
    v_concludes integer[];
    v_missing integer[];
    v_starts integer[] := '{1}'::integer[];
    v_premises integer[] := '{}'::integer[];
    -- For each goal, a linked list through v_premises of the inferences that wait for it.
    v_last_wait integer[] := v_chosen;
    v_earlier_wait integer[];
    v_waiter integer[];
    v_ready integer[] := '{}'::integer[];
    v_done integer := 0;
    v_count integer := 0;
    v_current integer := 0;
    v_inference inference;
    v_premise goal;
    v_goal integer;
    v_slot integer;
BEGIN
    IF p_search.without_axiom IS NOT NULL THEN
        v_banned := ARRAY(SELECT id FROM rules_of_axiom(p_search.without_axiom));
    END IF;
    WHILE v_open > 0 AND v_current < least(cardinality(v_goals), p_budget) LOOP
        v_current := v_current + 1;
        FOR v_inference IN SELECT * FROM inferences(p_kb, v_goals[v_current], p_search) LOOP
            CONTINUE WHEN v_inference.rule_id = ANY (v_banned);
            v_count := v_count + 1;
            v_names[v_count] := v_inference.name;
            v_rules[v_count] := v_inference.rule_id;
            v_concludes[v_count] := v_current;
            v_missing[v_count] := 0;
            v_first[v_current] := coalesce(v_first[v_current], v_count);

            FOREACH v_premise IN ARRAY v_inference.premises LOOP
                CONTINUE WHEN is_trivial(p_kb, v_premise);
                v_goal := array_position(v_keys, hash_record_extended(v_premise, 0));
                IF v_goal IS NULL THEN
                    v_goal := cardinality(v_keys) + 1;
                    v_goals[v_goal] := v_premise;
                    v_keys[v_goal] := hash_record_extended(v_premise, 0);
                END IF;
                v_slot := cardinality(v_premises) + 1;
                v_premises[v_slot] := v_goal;
                CONTINUE WHEN v_chosen[v_goal] IS NOT NULL;
                v_missing[v_count] := v_missing[v_count] + 1;
                v_waiter[v_slot] := v_count;
                v_earlier_wait[v_slot] := v_last_wait[v_goal];
                v_last_wait[v_goal] := v_slot;
            END LOOP;
            v_starts[v_count + 1] := cardinality(v_premises) + 1;
            IF v_missing[v_count] = 0 THEN
                v_ready := v_ready || v_count;
                EXIT;
            END IF;
        END LOOP;

        WHILE v_done < cardinality(v_ready) LOOP
            v_done := v_done + 1;
            v_goal := v_concludes[v_ready[v_done]];
            CONTINUE WHEN v_chosen[v_goal] IS NOT NULL;
            v_chosen[v_goal] := v_ready[v_done];
            v_open := v_open - CASE WHEN v_goal <= cardinality(p_goals) THEN 1 ELSE 0 END;
            v_slot := v_last_wait[v_goal];
            WHILE v_slot IS NOT NULL LOOP
                v_missing[v_waiter[v_slot]] := v_missing[v_waiter[v_slot]] - 1;
                IF v_missing[v_waiter[v_slot]] = 0 THEN
                    v_ready := v_ready || v_waiter[v_slot];
                END IF;
                v_slot := v_earlier_wait[v_slot];
            END LOOP;
        END LOOP;
    END LOOP;

    DECLARE
        v_nodes proof_node[];
    BEGIN
        FOR v_place IN 1 .. cardinality(v_goals) LOOP
            v_slot := coalesce(v_chosen[v_place], v_first[v_place]);
            v_nodes[v_place] := ROW(v_goals[v_place], v_names[v_slot], v_rules[v_slot],
                coalesce(v_premises[v_starts[v_slot] : v_starts[v_slot + 1] - 1], '{}'), v_chosen[v_place] IS NOT NULL);
        END LOOP;
        RETURN v_nodes;
    END;
END
$$;

-- Tries a few supports of each goal first: a hub may have thousands, and nearly always the first will do. Witnesses can
-- give a search no end of goals, so a narrow one gets more of the budget only after the wider ones have had theirs.
CREATE OR REPLACE FUNCTION prove(
    p_kb kb, p_goal goal, p_without_fact fact DEFAULT NULL, p_without_axiom bigint DEFAULT NULL,
    p_budget integer DEFAULT 1000000)
RETURNS proof_node[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- With something left out there may be no proof, and an unbounded search would not end.
    v_breadths integer[] :=
        CASE WHEN p_without_axiom IS NULL AND p_without_fact IS NULL THEN ARRAY[3, 1000, NULL] ELSE ARRAY[3, 1000] END;
    v_budget integer := least(p_budget, 2000);
    v_nodes proof_node[];
    v_breadth integer;
BEGIN
    LOOP
        FOREACH v_breadth IN ARRAY v_breadths LOOP
            v_nodes := search_proofs(p_kb, ARRAY[p_goal], ROW(p_without_fact, p_without_axiom, v_breadth), v_budget);
            IF v_nodes[1].proved THEN
                RETURN v_nodes;
            ELSIF cardinality(v_nodes) <= v_budget THEN
                v_breadths := array_remove(v_breadths, v_breadth);
            END IF;
        END LOOP;
        EXIT WHEN v_budget = p_budget OR NOT has_any(v_breadths);
        v_budget := least(p_budget, 8 * v_budget);
    END LOOP;
    RETURN v_nodes;
END
$$;

-- For a goal that is known to hold. If the search is cut short, the cause is a recursive rule, and the answer is yes.
CREATE OR REPLACE FUNCTION is_provable(
    p_kb kb, p_goal goal, p_without_fact fact DEFAULT NULL, p_without_axiom bigint DEFAULT NULL)
RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_budget CONSTANT integer := 2000;
    v_nodes proof_node[] := prove(p_kb, p_goal, p_without_fact, p_without_axiom, c_budget);
BEGIN
    RETURN v_nodes[1].proved OR cardinality(v_nodes) > c_budget;
END
$$;

-- For a lenient load: finds the statements that must stay out, in attempts that are rolled back.
--
-- The first attempt finds the clashes, and names the suspects. The second holds those back until all else is in, and
-- then tries them, the most innocent first. The third leaves out what did not fit. So the search itself costs only as
-- much as the suspects, and nothing stays out that could come in alone.

-- Ends this attempt, if there are any. One without a reason is only to be held back. See finish_load.
CREATE OR REPLACE FUNCTION start_again_without(p_misfits misfit[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF has_any(p_misfits) THEN
        RAISE SQLSTATE 'OMRB3' USING DETAIL = p_misfits::text;
    END IF;
END
$$;

-- What the knowledge base has already is not this load's to keep out.
CREATE OR REPLACE FUNCTION ill_typed_statements(p_kb kb, p_new_axioms bigint[]) RETURNS misfit[]
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
DECLARE
    v_first_new bigint := (SELECT min(id) FROM unnest(p_new_axioms) id);
BEGIN
    RETURN ARRAY(
        WITH valued AS MATERIALIZED (
            SELECT number, canonical(without_annotations(tree)) AS tree FROM pg_temp.load_axiom
            WHERE CASE WHEN tree ->> 0 IN ('AnnotationAssertion', 'DataPropertyAssertion') AND tree -> -1 ? 'lexical'
                       THEN (literal_in_tree(tree -> -1)).space = 'invalid' END
        )
        SELECT ROW(number, statement, format('%s is not a valid %s',
                                             clip(to_json(value ->> 'lexical')::text),
                                             short_datatype(value ->> 'datatype')))::misfit
        FROM (SELECT a.number, fact_text(p_kb, a.predicate, a.subject, a.object), literal_tree(l)
              FROM pg_temp.load_assertion a, literal_by_id(a.object) l
              WHERE l.space = 'invalid' AND a.number IS NOT NULL
                AND NOT EXISTS (SELECT FROM assertions_of(a.predicate, a.subject, a.object))
              UNION ALL
              SELECT number, functional_text(p_kb, tree), tree -> -1 FROM valued
              WHERE stored_axiom_id(p_kb.id, tree) >= v_first_new) invalid (number, statement, value));
END
$$;

-- Does nothing if there is no clash.
CREATE OR REPLACE FUNCTION start_again_without_suspects(p_kb kb, p_new_axioms bigint[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_clashing bigint[] := ARRAY(SELECT unnest(ARRAY[(goal).x, (goal).y]) FROM clash_goals(p_kb));
BEGIN
    IF has_any(v_clashing) THEN
        PERFORM list_suspects(p_kb, p_new_axioms, NULL);
        PERFORM start_again_without(ARRAY(
            SELECT ROW(number, NULL, NULL)::misfit
            FROM unnest(widest_suspects(clash_causes(p_kb), array_remove(v_clashing, 0))) number));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION hold_back_facts(p_kb kb, p_new_axioms bigint[], p_held integer[]) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
BEGIN
    PERFORM list_suspects(p_kb, p_new_axioms, p_held);
    DELETE FROM pg_temp.load_assertion
    WHERE (predicate, subject, object) IN (SELECT predicate, subject, object FROM pg_temp.load_suspect);
END
$$;

-- Each once, in the order in which they get their chance. Of two that clash, the earlier stays.
CREATE OR REPLACE FUNCTION by_innocence(p_most_blame integer DEFAULT NULL) RETURNS suspect[]
LANGUAGE plpgsql STABLE SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(predicate, subject, object, axiom_id, 1, array_agg(number))::suspect
        FROM pg_temp.load_suspect
        JOIN (SELECT number, source, line FROM pg_temp.load_fact
              UNION ALL SELECT number, source, line FROM pg_temp.load_axiom) staged USING (number)
        WHERE blame <= p_most_blame IS NOT FALSE
        GROUP BY predicate, subject, object, axiom_id, is_schema, blame
        ORDER BY is_schema DESC, blame, min(ARRAY[source, line, number]));
END
$$;

CREATE OR REPLACE FUNCTION add_suspects(p_kb kb, p_suspects suspect[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_axioms bigint[] := ARRAY(SELECT axiom_id FROM unnest(p_suspects) WHERE axiom_id <> 0);
    v_touches touch[];
BEGIN
    IF has_any(v_axioms) THEN
        v_touches := change_axioms(reopen(p_kb), '{}', v_axioms, '{}', '{}');
    END IF;
    v_touches := v_touches || reason_over_batch(reopen(p_kb), record_assertions(ARRAY(
        SELECT ROW(predicate, subject, object, direct_source())::assertion FROM unnest(p_suspects) WHERE axiom_id = 0)),
        false);
    PERFORM settled(reopen(p_kb), v_touches);
END
$$;

-- See apply_by_halves.
CREATE OR REPLACE FUNCTION try_changes(
    p_kb kb, p_suspects suspect[], p_needs_reason boolean, OUT refusal text, OUT code text)
LANGUAGE plpgsql AS $$
DECLARE
    v_detail text;
BEGIN
    p_kb.loading := false;
    p_kb.discreet := nullif(NOT p_needs_reason, false);
    PERFORM add_suspects(p_kb, p_suspects);
EXCEPTION WHEN SQLSTATE '23K01' THEN
    GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL;
    code := SQLSTATE;
    refusal := concat_ws(E'\n', SQLERRM, nullif(v_detail, ''));
END
$$;

-- The causes of the clashes that the suspects without blame would still make.
CREATE OR REPLACE FUNCTION remaining_causes(p_kb kb) RETURNS clash_cause[] LANGUAGE plpgsql AS $$
DECLARE
    v_causes clash_cause[];
BEGIN
    p_kb.supposing := true;
    PERFORM add_suspects(p_kb, by_innocence(0));
    v_causes := clash_causes(reopen(p_kb));
    RAISE SQLSTATE 'OMRB2';
EXCEPTION WHEN SQLSTATE 'OMRB2' THEN
    RETURN v_causes;
END
$$;

-- Both sides of a clash get the blame, round after round. So what is left of the stronger side comes in first.
CREATE OR REPLACE FUNCTION start_again_without_misfits(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_most_rounds CONSTANT integer := 10;
    v_causes clash_cause[];
BEGIN
    FOR v_round IN 1 .. c_most_rounds LOOP
        v_causes := remaining_causes(p_kb);
        EXIT WHEN NOT has_any(v_causes);
        PERFORM blame_suspects(v_causes);
    END LOOP;
    PERFORM start_again_without(ARRAY(
        SELECT ROW(unnest((misfit).numbers),
                   coalesce((SELECT functional_text(p_kb, tree) FROM axiom_by_id((misfit).axiom_id)),
                            fact_text(p_kb, (misfit).predicate, (misfit).subject, (misfit).object)),
                   refusal)::misfit
        FROM apply_by_halves(p_kb, by_innocence())));
    PERFORM fail('inconsistent', format('the load would make the knowledge base %s inconsistent, and no statement was '
                                        'found whose absence would end that', p_kb.name));
END
$$;

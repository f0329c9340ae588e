-- Queries with comparisons, computed values, `not` or aggregates. The atoms are matched as in any query. The other
-- conditions are then checked as those of a rule are, for each of the matches.

-- The query in words that mean the same whatever names come later.
CREATE OR REPLACE FUNCTION exact_query(p_kb kb, p_head text[], p_body jsonb) RETURNS text LANGUAGE sql STABLE
RETURN format('Q(%s) <- %s', array_to_string(p_head, ', '), rule_text(p_kb, p_body, p_exactly => true));

CREATE OR REPLACE FUNCTION answer_term(p_bound jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF jsonb_typeof(p_bound) = 'number' THEN
        RETURN (SELECT jsonb_build_object('iri', iri, 'name', name) FROM individual_by_id(p_bound::bigint));
    END IF;
    RETURN jsonb_build_object('lexical', p_bound -> 0, 'datatype', p_bound -> 1, 'lang', p_bound -> 2);
END
$$;

-- Each answer is a list with an object for each variable of the head.
CREATE OR REPLACE FUNCTION computed_answers(p_kb_name text, p_query text) RETURNS TABLE (answer jsonb)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_query pg_catalog.record := read_conjunctive(v_kb, p_query);
    v_head pg_catalog.text[] := ARRAY(SELECT substr(name, 2) FROM unnest(v_query.head) name);
    v_others pg_catalog.jsonb[] := ARRAY(SELECT c FROM unnest(v_query.conditions) c WHERE NOT is_atom(c));
    v_kept pg_catalog.text[] := ARRAY(
        SELECT unnest(v_head || needs_of(c)) FROM unnest(v_others) c
        INTERSECT SELECT unnest(variables_in(c -> 'terms')) FROM unnest(v_query.conditions) c WHERE is_atom(c));
    v_values pg_catalog.text[] := value_variables(v_kb, v_query.atoms);
    v_matches bigint[] := ARRAY[1::bigint];
    v_sources pg_catalog.text[];
    v_scope pg_catalog.jsonb;
    v_step ontomind_private.compiled_step;
BEGIN
    -- All ids in one list, each match after a 1.
    IF v_query.atoms <> '[]' THEN
        v_matches := ARRAY(
            SELECT coalesce((match -> ('v' || place))::bigint, 1)
            FROM rows_as_json(pattern_sql(v_kb.name, v_query.atoms, v_kept)) match,
                 LATERAL (SELECT generate_series(0, cardinality(v_kept)) WHERE match IS NOT NULL) ids (place));
    END IF;
    SELECT array_agg(format(CASE WHEN is_value THEN 'literal_by_id(seed.ids[%s]) k%1$s'
                                 ELSE 'canonical_of(seed.ids[%s]) k%1$s' END, place)),
           coalesce(jsonb_object_agg(name, CASE WHEN is_value THEN stored_value_sql('k' || place)
               ELSE jsonb_build_object('id', format('k%s.id', place), 'named', format('seed.ids[%s]', place)) END),
                   '{}')
    INTO v_sources, v_scope
    FROM unnest(v_kept) WITH ORDINALITY AS kept (name, place),
        LATERAL (SELECT '?' || name = ANY (v_values)) v (is_value);

    v_step := conditions_step(v_kb.id, v_others, v_scope);
    v_step.sources := format(
        '(SELECT ($1)[start + 1 : start + %s] FROM generate_series(1, cardinality($1), %s) start) seed (ids)',
                             cardinality(v_kept), cardinality(v_kept) + 1) || v_sources || v_step.sources;
    RETURN QUERY SELECT * FROM json_matches(format('SELECT DISTINCT to_jsonb(ARRAY[%s]::jsonb[]) %s',
        (SELECT string_agg(format('answer_term(to_jsonb(%s))',
            coalesce(known ->> 'term', known ->> 'named', known ->> 'id')), ', ')
         FROM unnest(v_head) name, jsonb_object_field(v_step.scope, name) known),
        from_sql(v_step)), v_matches);
END
$$;

-- As the FROM of conjunctive_sql.
CREATE OR REPLACE FUNCTION computed_source(p_kb kb, p_head text[], p_body jsonb) RETURNS text LANGUAGE sql STABLE
RETURN format('ontomind_private.computed_answers(%L, %L) q%s', (p_kb).name, exact_query(p_kb, p_head, p_body), (
    SELECT string_agg(format($sql$,
        pg_catalog.jsonb_to_record(q.answer -> %s) r%s
            (iri text, name text, lexical text, datatype text, lang text)$sql$,
        place - 1, place), '')
    FROM generate_subscripts(p_head, 1) place));

-- In a proof: a match of a user's rule, with a step for each of its conditions. A match is JSON: see bindings_sql.

CREATE OR REPLACE FUNCTION condition_kinds() RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN '{binding,comparison,computed,absent,aggregate}'::text[];

-- It holds by its words alone, or by these facts too, which the trail lists.
CREATE OR REPLACE FUNCTION condition_goal(p_kind text, p_words text, p_facts fact[] DEFAULT '{}') RETURNS goal
LANGUAGE sql STABLE
RETURN ROW('condition', array_position(condition_kinds(), p_kind), 0, 0,
           ARRAY(SELECT unnest(ARRAY[predicate, subject, object]) FROM unnest(p_facts)), p_words)::goal;

CREATE OR REPLACE FUNCTION condition_inference(p_goal goal) RETURNS inference LANGUAGE sql STABLE
RETURN ROW((condition_kinds())[(p_goal).p], NULL, ARRAY(
    SELECT fact_goal(ROW((p_goal).trail[place], (p_goal).trail[place + 1], (p_goal).trail[place + 2]))
    FROM generate_series(1, cardinality((p_goal).trail), 3) place))::inference;

CREATE OR REPLACE FUNCTION binding_texts(p_match jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT coalesce(jsonb_object_agg(key, clip(CASE jsonb_typeof(value)
                WHEN 'number' THEN term_text(value::bigint)
                ELSE value_in_rule(jsonb_strip_nulls(jsonb_build_object(
                    'lexical', value -> 0, 'datatype', value -> 1, 'lang', value -> 2)), false) END)), '{}')
            FROM jsonb_each(p_match) WHERE key NOT LIKE '@ %');
END
$$;

CREATE OR REPLACE FUNCTION matched_individual(p_kb bigint, p_term jsonb, p_match jsonb) RETURNS bigint
LANGUAGE sql STABLE
RETURN coalesce((p_match -> variable_name(p_term))::bigint, individual_id(p_kb, p_term #>> '{}'));

CREATE OR REPLACE FUNCTION matched_fact(p_kb bigint, p_atom jsonb, p_place bigint, p_match jsonb) RETURNS fact
LANGUAGE sql STABLE
RETURN ROW((p_atom ->> 'id')::bigint, matched_individual(p_kb, p_atom #> '{terms,0}', p_match),
           CASE p_atom ->> 'is' WHEN 'class' THEN 0 WHEN 'value' THEN (p_match -> ('@ ' || p_place::text))::bigint
                                ELSE matched_individual(p_kb, p_atom #> '{terms,1}', p_match) END)::fact;

-- With p_most, an aggregate has the facts of that many of its matches as premises.
CREATE OR REPLACE FUNCTION match_premises(p_kb kb, p_body jsonb, p_match jsonb, p_most integer) RETURNS goal[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_texts jsonb := binding_texts(p_match);
BEGIN
    RETURN condition_goal('binding', (
        SELECT string_agg(variable_text(key) || ' = ' || value, ', ' ORDER BY array_position(variables_in(p_body), key))
        FROM jsonb_each_text(v_texts) WHERE strpos(key, ' ') = 0)) || ARRAY(
        SELECT CASE
            WHEN is_atom(c) THEN fact_goal(matched_fact(p_kb.id, c, place, p_match))
            WHEN c ->> 'is' = 'same' THEN same_goal(matched_individual(p_kb.id, c #> '{terms,0}', p_match),
                                                    matched_individual(p_kb.id, c #> '{terms,1}', p_match))
            WHEN c ? 'of' THEN condition_goal('aggregate',
                rule_text(p_kb, call_tree('=', c -> 'tree', variable(c ->> 'binds')), v_texts), ARRAY(
                    SELECT matched_fact(p_kb.id, atom, number, one)
                    FROM unnest((listed(nullif(p_match -> ('@ ' || place), 'null')))[:p_most]) one,
                         jsonb_array_elements(c -> 'body') WITH ORDINALITY AS inside (atom, number)
                    WHERE is_atom(atom)))
            ELSE condition_goal(CASE WHEN c ? 'body' THEN 'absent' WHEN c ? 'binds' THEN 'computed'
                ELSE 'comparison' END,
                                rule_text(p_kb, c -> 'tree', v_texts)) END
        FROM jsonb_array_elements(p_body) WITH ORDINALITY AS body (c, place)
        WHERE NOT (c ->> 'is' = 'equal' AND c ? 'binds' AND keyword(c #> '{terms,1}') IS DISTINCT FROM 'Call'));
END
$$;

-- The match under each choice of names for its individuals. It may have been found before two of them became equal, and
-- the equality may rest on it. Those of the head keep the goal's names.
CREATE OR REPLACE FUNCTION renamed_matches(p_match jsonb, p_fixed jsonb) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
    WITH RECURSIVE free AS (
        SELECT ARRAY(SELECT key FROM jsonb_each(p_match)
                     WHERE jsonb_typeof(value) = 'number' AND key NOT LIKE '@ %' AND NOT p_fixed ? key) AS names
    ), renamed (match, done) AS (
        SELECT p_match || p_fixed, 0
        UNION ALL
        SELECT match || jsonb_build_object(names[done + 1], name.id), done + 1
        FROM renamed, free, names_of((match -> names[done + 1])::bigint) name WHERE done < cardinality(names)
    )
    SELECT match FROM renamed, free WHERE done = cardinality(names)
$$;

-- p_x and p_y are the canonical ends of the goal.
CREATE OR REPLACE FUNCTION clause_inferences(p_kb kb, p_goal goal, p_x bigint, p_y bigint, p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- A notice tells one step only.
    v_most integer := CASE p_search.breadth WHEN quick_breadth() THEN 0 ELSE 500 END;
    v_rule rule;
    v_head jsonb;
    v_fixed jsonb;
BEGIN
    FOR v_rule IN SELECT * FROM conclusions_of(p_kb, p_goal.p) LOOP
        v_head := v_rule.plan -> 'head';
        v_fixed := (SELECT coalesce(jsonb_object_agg(variable_name(term), id), '{}')
                    FROM unnest(listed(v_head -> 'terms'), ARRAY[p_goal.x, p_goal.y])
                         WITH ORDINALITY e (term, id, place)
                    WHERE keyword(term) = 'Variable' AND (place = 1 OR v_head ->> 'is' = 'link'));
        -- Under other names, the goal follows by an equality.
        CONTINUE WHEN matched_individual(p_kb.id, v_head #> '{terms,0}', v_fixed) <> p_goal.x OR CASE
            WHEN v_head ->> 'is' = 'link'
                THEN matched_individual(p_kb.id, v_head #> '{terms,1}', v_fixed) <> p_goal.y END;
        RETURN QUERY
        SELECT 'rule', v_rule.id, match_premises(p_kb, v_rule.plan -> 'body', named, v_most)
        FROM json_matches(concat(v_rule.plan ->> 'proof',
                                 CASE WHEN v_head ->> 'is' <> 'value' THEN ' LIMIT ' || p_search.breadth END),
                          ARRAY[p_x], ARRAY[p_y]) match,
             renamed_matches(match, v_fixed) named
        WHERE v_head ->> 'is' <> 'value' OR EXISTS (
            SELECT FROM literal_by_id(p_y) l, LATERAL (
                SELECT coalesce(nullif(ARRAY(
                    SELECT jsonb_array_elements_text(match -> variable_name(v_head #> '{terms,1}'))), '{}'),
                                ARRAY[v_head #>> '{terms,1,lexical}', v_head #>> '{terms,1,datatype}',
                                    v_head #>> '{terms,1,lang}'])
            ) given (term)
            WHERE l.value_digest IN ((term_literal(term)).value_digest,
                                     (term_literal(number_for(term, v_rule.plan ->> 'datatype'))).value_digest))
        LIMIT p_search.breadth;
    END LOOP;
END
$$;

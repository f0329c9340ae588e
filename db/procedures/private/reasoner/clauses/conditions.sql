-- From the body of a rule to its conditions: objects that are ready to be compiled. Each has the `tree` that it checks,
-- and `is` one of these:
--
--   class, link, value   an atom, with the `id` of its concept or role, and its `terms`
--   same, different      of two individuals, its `terms`
--   equal                of two expressions, its `terms`
--   test, range          of values
--   not, aggregate       with a `body` of conditions
--
-- Any but an atom `needs` some variables, and may give one its value: that which it `binds`. Several atoms can have one
-- value in different spellings, so the first `spells` it.

CREATE OR REPLACE FUNCTION is_atom(p_condition jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_condition ->> 'is' IN ('class', 'link', 'value');

CREATE OR REPLACE FUNCTION listed(p_list jsonb) RETURNS jsonb[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT jsonb_array_elements(p_list));

CREATE OR REPLACE FUNCTION needs_of(p_condition jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT jsonb_array_elements_text(p_condition -> 'needs'));

-- The conditions at any depth.
CREATE OR REPLACE FUNCTION all_conditions(p_conditions jsonb) RETURNS SETOF jsonb LANGUAGE sql IMMUTABLE AS $$
    SELECT jsonb_path_query(p_conditions, 'strict $.** ? (@.type() == "object") ? (exists(@."is"))')
$$;

CREATE OR REPLACE FUNCTION call_condition(p_call jsonb) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object('is', CASE WHEN p_call ->> 1 = '=' THEN 'equal' ELSE 'test' END, 'tree', p_call,
                          'terms', operand_list(p_call, 2));

-- p_side is that of the helper for a class expression, which must have been defined.
CREATE OR REPLACE FUNCTION atom_condition(p_kb bigint, p_atom jsonb, p_side text) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_is text := CASE keyword(p_atom)
        WHEN 'ClassAtom' THEN 'class' WHEN 'DataPropertyAtom' THEN 'value' ELSE 'link' END;
    v_predicate jsonb := CASE v_is WHEN 'class' THEN simplified(p_atom -> 1) ELSE p_atom -> 1 END;
    v_terms jsonb[] := operand_list(p_atom, 2);
    v_id bigint;
BEGIN
    IF keyword(v_predicate) = 'ObjectInverseOf' THEN
        v_predicate := v_predicate -> 1;
        v_terms := ARRAY[v_terms[2], v_terms[1]];
    END IF;
    v_id := CASE
        WHEN keyword(v_predicate) IS NOT NULL
            THEN (SELECT id FROM helper WHERE meaning = jsonb_build_array(p_side, v_predicate) AND kb_id + 0 = p_kb)
        WHEN v_is = 'class' THEN class_id(p_kb, v_predicate)
        ELSE entity_id(p_kb, v_predicate #>> '{}',
                       CASE v_is WHEN 'link' THEN 'object_property' ELSE 'data_property' END::entity_kind) END;
    IF v_id IS NULL AND keyword(v_predicate) IS NULL THEN
        PERFORM fail('not_supported', 'the top and bottom properties can be used only in axioms');
    END IF;
    RETURN jsonb_build_object('is', v_is, 'id', coalesce(v_id, nothing()), 'terms', v_terms, 'tree', p_atom);
END
$$;

-- Takes each aggregate out of an expression, and leaves a variable in its place. p_label makes their names unique.
CREATE OR REPLACE FUNCTION without_aggregates(p_kb bigint, p_label text, INOUT p_tree jsonb, OUT conditions jsonb[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_inner record;
    v_of jsonb := p_tree -> 2;
    v_body jsonb[];
BEGIN
    IF keyword(p_tree) = 'Aggregate' THEN
        v_body := operand_list(p_tree, 3);
        IF keyword(v_of) IS DISTINCT FROM 'Variable' THEN
            v_of := variable(p_label || ' each');
            v_body := v_body || call_tree('=', v_of, p_tree -> 2);
        END IF;
        conditions := ARRAY[jsonb_build_object('is', 'aggregate', 'tree', p_tree, 'of', variable_name(v_of),
                                               'binds', p_label, 'body', flat_conditions(p_kb, v_body, p_label))];
        p_tree := variable(p_label);
    ELSIF keyword(p_tree) = 'Call' THEN
        FOR v_place IN 2 .. operand_count(p_tree) LOOP
            v_inner := without_aggregates(p_kb, p_label || ' ' || v_place, p_tree -> v_place);
            p_tree := jsonb_set(p_tree, ARRAY[v_place::text], v_inner.p_tree);
            conditions := conditions || v_inner.conditions;
        END LOOP;
    END IF;
END
$$;

-- Each also has the condition that it comes from, as `stated`.
CREATE OR REPLACE FUNCTION flat_conditions(p_kb bigint, p_trees jsonb[], p_label text DEFAULT '') RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_conditions jsonb[] := '{}'::jsonb[];
    v_tree jsonb;
    v_label text;
BEGIN
    FOR v_place IN 1 .. cardinality(p_trees) LOOP
        v_tree := p_trees[v_place];
        v_label := p_label || ' #' || v_place;
        v_conditions := v_conditions || ARRAY(SELECT one || jsonb_build_object('stated', v_tree) FROM unnest(CASE
            WHEN keyword(v_tree) ~ '^(Class|.*Property)Atom$' THEN ARRAY[atom_condition(p_kb, v_tree, 'when')]
            WHEN keyword(v_tree) = 'BuiltInAtom' THEN built_in_conditions(v_tree)
            WHEN keyword(v_tree) = 'Call'
                THEN (SELECT w.conditions || call_condition(w.p_tree) FROM without_aggregates(p_kb, v_label, v_tree) w)
            ELSE ARRAY[jsonb_build_object('tree', v_tree) || CASE keyword(v_tree)
                WHEN 'Not' THEN jsonb_build_object('is', 'not', 'body',
                    flat_conditions(p_kb, operand_list(v_tree), v_label))
                WHEN 'DataRangeAtom' THEN jsonb_build_object(
                    'is', 'range', 'terms', operand_list(v_tree, 2), 'range', expanded_range(p_kb, v_tree -> 1))
                ELSE jsonb_build_object('terms', operand_list(v_tree), 'is',
                    CASE keyword(v_tree) WHEN 'SameIndividualAtom' THEN 'same' ELSE 'different' END) END] END) one);
    END LOOP;
    RETURN v_conditions;
END
$$;

-- The variable goes along as the error's column, for whoever has the text.
CREATE OR REPLACE FUNCTION refuse_variable(p_name text, p_problem text) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    RAISE '% %', escaped(variable_text(p_name)), p_problem
        USING ERRCODE = error_code('syntax'), COLUMN = variable_text(p_name);
END
$$;

-- p_sorts says of each bound variable whether it is an "individual" or a "value". Returns that, with these terms.
CREATE OR REPLACE FUNCTION with_sorts(p_sorts jsonb, p_condition jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_term jsonb;
    v_sort text;
    v_name text;
BEGIN
    FOR v_place IN 1 .. coalesce(jsonb_array_length(p_condition -> 'terms'), 0) LOOP
        v_term := p_condition -> 'terms' -> (v_place - 1);
        v_sort := CASE WHEN p_condition ->> 'is' IN ('equal', 'test', 'range')
                            OR (p_condition ->> 'is' = 'value' AND v_place = 2) THEN 'value' ELSE 'individual' END;
        IF (v_sort = 'individual') <> (jsonb_typeof(v_term) = 'string') AND keyword(v_term) IS DISTINCT FROM 'Variable'
           OR EXISTS (SELECT FROM parts_called(v_term, '^Call$') call
                      WHERE (value_function(call ->> 1, operand_count(call) - 1)).is_test
                         OR (call - 0 - 0) @? 'strict $[*] ? (@.type() == "string")') THEN
            PERFORM fail('syntax', format('something else stands where %s belongs', with_article(v_sort)));
        END IF;
        FOREACH v_name IN ARRAY variables_in(v_term) LOOP
            IF p_sorts ->> v_name <> v_sort THEN
                PERFORM refuse_variable(v_name, 'stands both for an individual and for a value');
            END IF;
            p_sorts := p_sorts || jsonb_build_object(v_name, v_sort);
        END LOOP;
    END LOOP;
    RETURN p_sorts;
END
$$;

-- The condition with what it needs and binds, or NULL if it must wait. p_shared are the variables that belong to the
-- conditions around a `not` or an aggregate.
CREATE OR REPLACE FUNCTION bound_condition(p_condition jsonb, p_sorts jsonb, p_shared text[]) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_variables text[] := variables_in(p_condition -> 'tree');
    v_terms jsonb[] := listed(p_condition -> 'terms');
    v_inner record;
    v_lone text;
BEGIN
    IF p_condition ? 'body' THEN
        v_lone := (SELECT name FROM unnest(v_variables) name
                   WHERE name <> ALL (p_shared) AND strpos(name, ' ') = 0 AND p_condition ->> 'is' = 'not'
                   GROUP BY name HAVING count(*) = 1 LIMIT 1);
        IF v_lone IS NOT NULL THEN
            PERFORM refuse_variable(v_lone, 'is not bound: it stands only after `not`, where _ means "any"');
        END IF;
        v_variables := ARRAY(SELECT DISTINCT name FROM unnest(v_variables) name WHERE name = ANY (p_shared) ORDER BY 1);
    ELSIF p_condition ->> 'is' IN ('equal', 'same') THEN
        IF NOT p_sorts ? variable_name(v_terms[2]) AND NOT coalesce(p_condition ? 'optional', false) THEN
            v_terms := ARRAY[v_terms[2], v_terms[1]];
        END IF;
        IF NOT p_sorts ? variable_name(v_terms[1]) THEN
            v_variables := variables_in(v_terms[2]);
            p_condition := p_condition || jsonb_build_object('terms', v_terms, 'binds', variable_name(v_terms[1]));
        END IF;
    END IF;
    IF NOT p_sorts ?& v_variables THEN
        RETURN NULL;
    ELSIF p_condition ? 'body' THEN
        v_inner := bound_conditions(listed(p_condition -> 'body'), p_sorts,
            array_remove(ARRAY[p_condition ->> 'of'], NULL));
        IF v_inner.sorts ->> (p_condition ->> 'of') = 'individual' AND p_condition -> 'tree' ->> 1 <> 'count' THEN
            PERFORM refuse_variable(p_condition ->> 'of', 'is an individual, which can only be counted');
        END IF;
        p_condition := p_condition || jsonb_build_object('body', v_inner.conditions);
    END IF;
    RETURN p_condition || jsonb_build_object('needs', v_variables);
END
$$;

-- Puts the atoms first, and each other condition after those that bind its variables. p_wanted must get bound.
CREATE OR REPLACE FUNCTION bound_conditions(
    p_conditions jsonb[], INOUT sorts jsonb, p_wanted text[], OUT conditions jsonb[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shared text[] := p_wanted || ARRAY(
        SELECT jsonb_object_keys(sorts)
        UNION SELECT unnest(variables_in(c -> 'terms')) FROM unnest(p_conditions) c);
    v_waiting jsonb[] := ARRAY(SELECT c FROM unnest(p_conditions) c WHERE NOT is_atom(c));
    v_condition jsonb;
    v_place integer := 1;
    v_unbound text;
BEGIN
    conditions := '{}';
    FOR v_condition IN SELECT c FROM unnest(p_conditions) c WHERE is_atom(c) LOOP
        conditions := conditions || (v_condition || CASE
            WHEN v_condition ->> 'is' = 'value' AND NOT sorts ? variable_name(v_condition #> '{terms,1}')
            THEN '{"spells": true}'::jsonb ELSE '{}' END);
        sorts := with_sorts(sorts, v_condition);
    END LOOP;
    WHILE v_place <= cardinality(v_waiting) LOOP
        v_condition := bound_condition(v_waiting[v_place], sorts, v_shared);
        v_place := v_place + 1;
        CONTINUE WHEN v_condition IS NULL;
        v_waiting := v_waiting[:v_place - 2] || v_waiting[v_place:];
        v_place := 1;
        CONTINUE WHEN v_condition ? 'optional' AND NOT v_condition ? 'binds';
        conditions := conditions || v_condition;
        sorts := with_sorts(sorts, v_condition) || CASE
            WHEN v_condition ? 'of' THEN jsonb_build_object(v_condition ->> 'binds', 'value') ELSE '{}' END;
    END LOOP;

    -- One that some condition would bind is not the cause.
    SELECT name INTO v_unbound
    FROM unnest(ARRAY(SELECT unnest(variables_in(c -> 'tree')) FROM unnest(v_waiting) c) || p_wanted)
         WITH ORDINALITY AS used (name, place)
    WHERE NOT sorts ? name AND name = ANY (v_shared)
    ORDER BY name LIKE ' #%', EXISTS (SELECT FROM unnest(v_waiting) c
                                      WHERE c ->> 'is' = 'equal' AND c #> '{terms,0}' = variable(name)), place
    LIMIT 1;
    IF FOUND THEN
        PERFORM refuse_variable(v_unbound, 'is not bound: no atom gives it a value, outside `not` and aggregates');
    END IF;
END
$$;

-- For a rule or a query that a user has typed: the same, with an error that says where.
CREATE OR REPLACE FUNCTION checked_conditions(p_kb kb, p_text text, p_body jsonb, p_head jsonb) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_bound record;
    v_variable text;
BEGIN
    v_bound := bound_conditions(flat_conditions(p_kb.id, operand_list(p_body)), '{}', variables_in(p_head));
    PERFORM with_sorts(v_bound.sorts, atom_condition(p_kb.id, atom, 'then')) FROM parts_called(p_head, 'Atom$') atom;
    PERFORM fail('bad_value', format('"%s" is not a regular expression', clip(call -> 3 ->> 'lexical')))
    FROM parts_called(p_body, '^Call$') call
    WHERE CASE WHEN replace(call ->> 1, '_', '') IN ('matches', 'regex', 'replace', 'tokenize')
                    AND call -> 3 ->> 'lexical' IS NOT NULL
                    AND operand_count(call) <= CASE call ->> 1 WHEN 'replace' THEN 4 ELSE 3 END
               THEN sparql_regex(call -> 3 ->> 'lexical', '') IS NULL END;
    RETURN v_bound.conditions;
EXCEPTION WHEN syntax_error THEN
    GET STACKED DIAGNOSTICS v_variable = COLUMN_NAME;
    PERFORM fail_syntax(p_text, greatest(regexp_instr(p_text, replace(v_variable, '?', '\?') || '\M'), 1), SQLERRM,
        'Each variable must stand in an atom of the body, or get its value from one: ?gross = ?net * 1.2.');
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION read_rule(p_kb kb, p_text text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rule jsonb := parse_rule(p_kb, p_text);
BEGIN
    PERFORM checked_conditions(p_kb, p_text, v_rule -> 1, v_rule -> 2);
    RETURN v_rule;
END
$$;

-- Compiles conditions to SQL over the nodes and edges: a chain of index lookups, in the order that is chosen here.
--
-- A scope has the SQL for each variable that is known so far. An individual has its canonical `id`. A value has its
-- `digest`, and once it is spelled, its `term`; if it is stored, also its `id` and its `number`.
-- All that comes from a rule goes into the SQL as a number, a quoted constant, or a template of values/functions.sql.

-- Immutable for as long as a plan of these queries lives, which is one run.
CREATE OR REPLACE FUNCTION roles_below(p_role bigint) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT sub FROM role_inclusion WHERE super = p_role);
END
$$;

CREATE OR REPLACE FUNCTION has_concept(p_canonical bigint, p_concept bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_context bigint;
BEGIN
    SELECT context_id INTO v_context FROM node WHERE id = p_canonical;
    PERFORM FROM context WHERE id = v_context AND array_position(concepts, p_concept) > 0;
    RETURN FOUND;
END
$$;

CREATE OR REPLACE FUNCTION are_known_different(p_x bigint, p_y bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN p_x <> p_y AND EXISTS (
        SELECT FROM names_of(p_x) x, individual_by_id(x.id) one, names_of(p_y) y, individual_by_id(y.id) other
        WHERE ((SELECT unique_names FROM knowledge_base WHERE id = one.kb_id)
               AND NOT is_blank(one.iri) AND NOT is_blank(other.iri))
           OR EXISTS (SELECT axiom_id FROM rules_about(x.id, 'different')
                      INTERSECT SELECT axiom_id FROM rules_about(y.id, 'different')));
END
$$;

CREATE OR REPLACE FUNCTION term_literal(p_term text[]) RETURNS literal LANGUAGE sql STABLE STRICT
RETURN read_literal(p_term[1], p_term[2], p_term[3]);

-- The entry for a row of `literal`.
CREATE OR REPLACE FUNCTION stored_value_sql(p_row text) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object('id', p_row || '.id', 'digest', p_row || '.value_digest', 'number', p_row || '.as_number',
    'term', format('ARRAY[%1$s.lexical, %1$s.datatype, lower(%1$s.lang)]', p_row),
    'datatype', p_row || '.datatype');

-- The entry of a term in the scope; NULL for a variable that is not known yet.
CREATE OR REPLACE FUNCTION in_scope(p_kb bigint, p_term jsonb, p_scope jsonb) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE jsonb_typeof(p_term)
        WHEN 'string' THEN jsonb_build_object('id',
            format('(SELECT id FROM canonical_of(%s))', coalesce(individual_id(p_kb, p_term #>> '{}'), 0)))
        WHEN 'object' THEN (
            SELECT jsonb_strip_nulls(jsonb_build_object(
                'term', format('%L::text[]', sparql_literal(l.lexical, l.datatype, l.lang)),
                'digest', format('%L::uuid', l.value_digest), 'number', quote_literal(l.as_number) || '::numeric'))
            FROM literal_in_tree(p_term) l)
        ELSE p_scope -> variable_name(p_term) END;
END
$$;

CREATE OR REPLACE FUNCTION expression_sql(p_kb bigint, p_tree jsonb, p_scope jsonb) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_arguments text[];
    v_function record;
    v_sql text;
BEGIN
    IF keyword(p_tree) IS DISTINCT FROM 'Call' THEN
        RETURN in_scope(p_kb, p_tree, p_scope) ->> 'term';
    ELSIF p_tree ->> 1 ~* '^(<=?|>=?|(less|greater)than(orequal)?)$' THEN
        -- The commonest test needs no term to be read.
        v_arguments := ARRAY(SELECT in_scope(p_kb, side, p_scope) ->> 'number' FROM unnest(operand_list(p_tree, 2)) side
                             WHERE keyword(side) IS DISTINCT FROM 'Call');
        IF v_arguments[1] || v_arguments[2] IS NOT NULL
            AND 'object' IN (jsonb_typeof(p_tree -> 2), jsonb_typeof(p_tree -> 3))
        THEN
            RETURN format(CASE WHEN p_tree ->> 1 ~* '^[<l]' THEN 'sparql_less(%s, %s, %L)'
                               ELSE 'sparql_less(%2$s, %1$s, %3$L)' END,
                          v_arguments[1], v_arguments[2], p_tree ->> 1 ~* '=|equal');
        END IF;
    END IF;
    v_arguments := ARRAY(SELECT expression_sql(p_kb, argument, p_scope) FROM unnest(operand_list(p_tree, 2)) argument);
    v_function := value_function(p_tree ->> 1, cardinality(v_arguments));
    IF NOT v_function.folds THEN
        RETURN format(v_function.template, VARIADIC v_arguments);
    END IF;
    v_sql := v_arguments[1];
    FOR v_place IN 2 .. cardinality(v_arguments) LOOP
        v_sql := format(v_function.template, v_sql, v_arguments[v_place]);
    END LOOP;
    RETURN v_sql;
END
$$;

-- Lower comes first. NULL if the condition cannot be checked yet.
CREATE OR REPLACE FUNCTION condition_cost(p_condition jsonb, p_scope jsonb) RETURNS integer
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_terms jsonb[] := listed(p_condition -> 'terms');
    v_is_known boolean[] := ARRAY(SELECT p_scope ? variable_name(term) FROM unnest(v_terms) term);
BEGIN
    IF NOT is_atom(p_condition) THEN
        RETURN CASE WHEN EXISTS (SELECT FROM unnest(needs_of(p_condition)) name
                                 WHERE (p_scope -> name ?| '{id,term}') IS NOT TRUE) THEN NULL
                    WHEN p_condition ? 'body' THEN 5 ELSE 0 END;
    END IF;
    -- A constant or a value is often shared by many.
    RETURN CASE WHEN array_position(v_is_known, false) IS NULL THEN 1
                WHEN v_is_known[1] THEN 2
                WHEN v_is_known[2] AND p_condition ->> 'is' = 'link' THEN 3
                WHEN array_remove(v_is_known, false) <> '{}' THEN 4
                WHEN p_condition ->> 'is' = 'class' THEN 6 ELSE 7 END;
END
$$;

-- Of the conditions at p_places; NULL if none can be checked.
CREATE OR REPLACE FUNCTION cheapest_place(p_conditions jsonb[], p_places integer[], p_scope jsonb) RETURNS integer
LANGUAGE sql STABLE
RETURN (SELECT place FROM unnest(p_places) place, condition_cost(p_conditions[place], p_scope) cost
        WHERE cost IS NOT NULL ORDER BY cost, place LIMIT 1);

-- The facts that can match an atom, with the columns x and y.
CREATE OR REPLACE FUNCTION atom_source_sql(p_kb bigint, p_atom jsonb, p_subject jsonb, p_object jsonb) RETURNS text
LANGUAGE sql STABLE
RETURN format(CASE
    WHEN p_atom ->> 'is' = 'class'
        THEN '(SELECT n.id AS x FROM contexts_with(ARRAY[%1$s, %2$s]::bigint[]) c, nodes_in(c.id) n OFFSET 0)'
    WHEN p_subject IS NOT NULL OR p_object IS NULL
        THEN '(SELECT x, y FROM edge WHERE role = ANY (roles_below(%1$s))%3$s%4$s OFFSET 0)'
    WHEN p_atom ->> 'is' = 'link'
        THEN '(SELECT y AS x, x AS y FROM edge WHERE role = ANY (roles_below(-%1$s)) AND x = %5$s OFFSET 0)'
    ELSE $sql$(SELECT y AS x, x AS y FROM edge WHERE role = ANY (roles_below(-%1$s))
               AND x = ANY (ARRAY(SELECT id FROM literals_by_value(%2$s, %6$s))) OFFSET 0)$sql$ END,
    (p_atom ->> 'id')::bigint, p_kb, ' AND x = ' || (p_subject ->> 'id'),
    CASE WHEN p_atom ->> 'is' = 'link' THEN ' AND y = ' || (p_object ->> 'id') END,
    p_object ->> 'id', p_object ->> 'digest');

-- A seeded atom is matched by the row `seed`.
CREATE OR REPLACE FUNCTION atom_step(p_kb bigint, p_atom jsonb, p_scope jsonb, p_alias text, p_is_seeded boolean)
RETURNS compiled_step LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_terms jsonb[] := listed(p_atom -> 'terms');
    v_known jsonb := in_scope(p_kb, v_terms[1], p_scope);
    v_row text := CASE WHEN p_is_seeded THEN 'seed' ELSE p_alias END;
    v_step compiled_step := ROW('{}', '{}', p_scope);
    v_column text;
BEGIN
    IF NOT p_is_seeded AND p_atom ->> 'is' = 'class' AND v_known IS NOT NULL THEN
        v_step.filters := ARRAY[format('has_concept(%s, %s)', v_known ->> 'id', (p_atom ->> 'id')::bigint)];
        RETURN v_step;
    ELSIF NOT p_is_seeded THEN
        v_step.sources := ARRAY[
            atom_source_sql(p_kb, p_atom, v_known, in_scope(p_kb, v_terms[2], p_scope)) || ' ' || p_alias];
    END IF;
    FOR v_place IN 1 .. CASE WHEN p_atom ->> 'is' = 'link' THEN 2 ELSE 1 END LOOP
        v_column := v_row || CASE v_place WHEN 1 THEN '.x' ELSE '.y' END;
        v_known := in_scope(p_kb, v_terms[v_place], v_step.scope);
        IF v_known IS NULL THEN
            v_step.scope := v_step.scope
                || jsonb_build_object(variable_name(v_terms[v_place]), jsonb_build_object('id', v_column));
        ELSE
            v_step.filters := v_step.filters || format('%s = %s', v_column, v_known ->> 'id');
        END IF;
    END LOOP;
    IF p_atom ->> 'is' <> 'value' THEN
        RETURN v_step;
    END IF;

    v_known := in_scope(p_kb, v_terms[2], p_scope);
    v_step.sources := v_step.sources || format('(SELECT * FROM literal WHERE id = %s.y LIMIT 1) %s_l', v_row, p_alias);
    v_step.filters := array_remove(v_step.filters || (p_alias || '_l.value_digest = ' || (v_known ->> 'digest')), NULL);
    IF p_atom ? 'spells' OR v_known IS NULL THEN
        v_step.scope := v_step.scope || jsonb_build_object(variable_name(v_terms[2]),
            CASE WHEN p_atom ? 'spells' THEN stored_value_sql(p_alias || '_l')
                 ELSE jsonb_build_object('digest', p_alias || '_l.value_digest') END);
    END IF;
    RETURN v_step;
END
$$;

CREATE OR REPLACE FUNCTION from_sql(p_step compiled_step) RETURNS text LANGUAGE sql STABLE
RETURN concat('FROM LATERAL ' || nullif(array_to_string((p_step).sources, E'\nCROSS JOIN LATERAL '), ''),
              E'\nWHERE (' || nullif(array_to_string((p_step).filters, ') AND ('), '') || ')');

-- A match as JSON, for a proof: each variable's id or term, and under its place, what more a condition has found.
CREATE OR REPLACE FUNCTION bindings_sql(p_scope jsonb) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT coalesce(string_agg(format('jsonb_build_object(%L, %s)', key,
    coalesce(value ->> 'term', value ->> 'id')),
                                   ' || '), $$'{}'::jsonb$$)
        FROM jsonb_each(p_scope) WHERE value ?| '{id,term}');

-- A _ does not tell matches apart, unless it is the owner of a value that does.
CREATE OR REPLACE FUNCTION counted_variables(p_body jsonb[]) RETURNS text[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT DISTINCT name FROM unnest(p_body) atom, unnest(variables_in(atom -> 'terms')) name
    WHERE is_atom(atom) AND (strpos(name, ' ') = 0
                             OR (atom ->> 'is' = 'value' AND strpos(variable_name(atom #> '{terms,1}'), ' ') = 0))
    ORDER BY name);

-- A sum of numbers of these datatypes, as {value, rank}.
CREATE OR REPLACE FUNCTION whole_sum(p_sum numeric, p_datatypes text[]) RETURNS numeric[]
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN sparql_rounded(coalesce(p_sum, 0), CASE
        WHEN xsd('double') = ANY (p_datatypes) THEN 4 WHEN xsd('float') = ANY (p_datatypes) THEN 3
        WHEN p_datatypes && ARRAY[xsd('decimal'), owl('rational')] THEN 2 ELSE 1 END);
END
$$;

-- A SELECT of one `term`; for a proof, of the `matches` too.
CREATE OR REPLACE FUNCTION aggregate_sql(p_aggregate jsonb, p_inner compiled_step, p_for_proof boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_sum CONSTANT text := 'whole_sum(sum(number), array_agg(datatype))';
    v_function text := p_aggregate -> 'tree' ->> 1;
    v_of jsonb := p_inner.scope -> (p_aggregate ->> 'of');
    v_keys text := (SELECT coalesce(string_agg(coalesce(known ->> 'digest', known ->> 'id'), ', '), '1 = 1')
                    FROM unnest(counted_variables(listed(p_aggregate -> 'body'))) name,
                         jsonb_object_field(p_inner.scope, name) known);
BEGIN
    RETURN format('SELECT %s AS term%s FROM (SELECT DISTINCT ON (%s) %s%s %s ORDER BY %3$s%7$s) m',
        CASE v_function
            WHEN 'count' THEN 'number_term(count(*))'
            WHEN 'sum' THEN format('CASE WHEN count(*) = count(number) THEN sparql_number_term(%s) END', c_sum)
            WHEN 'avg' THEN format($sql$CASE WHEN count(*) = count(number) THEN sparql_number_term(
                                     sparql_arithmetic('/', %s, ARRAY[count(*), 1])) END$sql$, c_sum)
            ELSE format($sql$(array_agg(term::text ORDER BY sparql_sort_key(term) %1$s, term[1] COLLATE "C" %1$s,
                                     term::text COLLATE "C"))[1]::text[]$sql$,
                        CASE v_function WHEN 'max' THEN 'DESC' END) END,
        CASE WHEN p_for_proof THEN ', jsonb_agg(bindings) AS matches' END,
        v_keys,
        CASE WHEN v_function = 'count' THEN '0'
             WHEN v_function IN ('min', 'max') THEN (v_of ->> 'term') || ' AS term'
             WHEN v_of ? 'datatype' THEN format('%s AS number, %s AS datatype', v_of ->> 'number', v_of ->> 'datatype')
             ELSE format('value_number(%1$s) AS number, (%1$s)[2] AS datatype', v_of ->> 'term') END,
        CASE WHEN p_for_proof THEN format(', %s AS bindings', bindings_sql(p_inner.scope)) END,
        from_sql(p_inner),
        -- Of two spellings of one value, always the same.
        CASE WHEN v_function <> 'count'
            THEN format(', %s COLLATE "C"', coalesce(v_of ->> 'datatype', '(' || (v_of ->> 'term') || ')[2]')) END);
END
$$;

CREATE OR REPLACE FUNCTION condition_step(
    p_kb bigint, p_condition jsonb, p_scope jsonb, p_alias text, p_for_proof boolean)
RETURNS compiled_step LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_is text := p_condition ->> 'is';
    v_terms jsonb[] := listed(p_condition -> 'terms');
    v_step compiled_step := ROW('{}', '{}', p_scope);
    v_inner compiled_step;
    v_term text := p_alias || '.term';
BEGIN
    IF p_condition ? 'body' THEN
        v_inner := conditions_step(p_kb, listed(p_condition -> 'body'),
            (SELECT coalesce(jsonb_object_agg(name, p_scope -> name), '{}') FROM unnest(needs_of(p_condition)) name),
            p_alias || '_', p_for_proof => p_for_proof);
    END IF;
    IF p_condition ? 'binds' AND (v_is = 'same' OR keyword(v_terms[2]) = 'Variable') THEN
        v_step.scope := p_scope || jsonb_build_object(p_condition ->> 'binds', in_scope(p_kb, v_terms[2], p_scope));
        RETURN v_step;
    ELSIF v_is IN ('equal', 'aggregate') THEN
        v_step.sources := ARRAY[format('(%s OFFSET 0) %s', CASE v_is
            WHEN 'equal' THEN format('SELECT %s AS term', expression_sql(p_kb, v_terms[2], p_scope))
            ELSE aggregate_sql(p_condition, v_inner, p_for_proof) END, p_alias)];
    END IF;
    IF p_condition ? 'binds' THEN
        v_step.scope := p_scope || jsonb_build_object(p_condition ->> 'binds',
            jsonb_build_object('term', v_term, 'digest', format('(term_literal(%s)).value_digest', v_term)));
    END IF;
    v_step.filters := ARRAY[CASE
        WHEN p_condition ? 'binds' THEN v_term || ' IS NOT NULL'
        WHEN v_is = 'equal' THEN format('value_equal(%s, %s)', expression_sql(p_kb, v_terms[1], p_scope), v_term)
        WHEN v_is = 'test' THEN expression_sql(p_kb, p_condition -> 'tree', p_scope)
        WHEN v_is = 'not' THEN format('NOT EXISTS (SELECT %s OFFSET 0)', from_sql(v_inner))
        WHEN v_is = 'range' THEN format('in_data_range(term_literal(%s), %L)',
                                        expression_sql(p_kb, v_terms[1], p_scope), p_condition -> 'range')
        ELSE format(CASE v_is WHEN 'same' THEN '%s = %s' ELSE 'are_known_different(%s, %s)' END,
                    in_scope(p_kb, v_terms[1], p_scope) ->> 'id', in_scope(p_kb, v_terms[2], p_scope) ->> 'id') END];
    RETURN v_step;
END
$$;

-- Leaves out a NULL, and any condition that needs what no other binds.
CREATE OR REPLACE FUNCTION conditions_step(
    p_kb bigint, p_conditions jsonb[], p_scope jsonb, p_prefix text DEFAULT 'c', p_seeded integer DEFAULT NULL,
    p_for_proof boolean DEFAULT false)
RETURNS compiled_step LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_left integer[] := ARRAY(
        SELECT place FROM generate_subscripts(p_conditions, 1) place WHERE p_conditions[place] IS NOT NULL);
    v_place integer := coalesce(p_seeded, cheapest_place(p_conditions, v_left, p_scope));
    v_all compiled_step := ROW('{}', '{}', p_scope);
    v_step compiled_step;
    v_found text;
BEGIN
    WHILE v_place IS NOT NULL LOOP
        v_step := CASE WHEN is_atom(p_conditions[v_place])
            THEN atom_step(p_kb, p_conditions[v_place], v_all.scope, p_prefix || v_place, (v_place = p_seeded) IS TRUE)
            ELSE condition_step(p_kb, p_conditions[v_place], v_all.scope, p_prefix || v_place, p_for_proof) END;
        v_found := p_prefix || v_place
            || CASE p_conditions[v_place] ->> 'is' WHEN 'value' THEN '_l.id' WHEN 'aggregate' THEN '.matches' END;
        v_all := ROW(v_all.sources || v_step.sources, v_all.filters || v_step.filters, v_step.scope || CASE
            WHEN p_for_proof AND v_found IS NOT NULL
            THEN jsonb_build_object('@ ' || v_place, jsonb_build_object('id', v_found)) ELSE '{}' END);
        v_left := array_remove(v_left, v_place);
        v_place := cheapest_place(p_conditions, v_left, v_all.scope);
    END LOOP;
    RETURN v_all;
END
$$;

-- The rows of a SELECT of one jsonb column, which may read the two lists as $1 and $2.
CREATE OR REPLACE FUNCTION json_matches(p_sql text, p_xs bigint[] DEFAULT NULL, p_ys bigint[] DEFAULT NULL)
RETURNS SETOF jsonb LANGUAGE plpgsql STABLE SET join_collapse_limit = 1 AS $$
BEGIN
    RETURN QUERY EXECUTE p_sql USING p_xs, p_ys;
END
$$;

-- Compiles atoms to SQL: joins of the tables, and for a part that may match unnamed individuals, a call besides.

CREATE OR REPLACE FUNCTION entity_of_view(p_kb kb, p_id bigint) RETURNS entity LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_entity entity := (SELECT e FROM entity_by_id(p_id) e WHERE kb_id = p_kb.id);
BEGIN
    IF v_entity.id IS NULL THEN
        PERFORM fail('unknown_name', 'the view uses a class or property that has been deleted',
            p_hint => 'Make it again with abox_qry.create_view.');
    END IF;
    RETURN v_entity;
END
$$;

-- The views of release 0.1 call this too.
CREATE OR REPLACE FUNCTION facts_of(p_kb_name text, p_entity bigint) RETURNS SETOF stored_fact
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY EXECUTE entity_source(v_kb, entity_of_view(v_kb, p_entity), false);
END
$$;

-- A view reads this beside an overflow table, so that it stays right when the facts get a table of their own.
CREATE OR REPLACE FUNCTION moved_facts(p_kb_name text, p_entity bigint) RETURNS SETOF moved_fact
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_entity ontomind_private.entity := entity_of_view(v_kb, p_entity);
BEGIN
    IF v_entity.table_name IS NOT NULL THEN
        RETURN QUERY EXECUTE format('SELECT %s, %s FROM %s', source_columns(v_entity.kind),
            CASE v_entity.kind WHEN 'data_property' THEN 'range, datatype, lang, as_number'
                               ELSE 'NULL, NULL, NULL, NULL::numeric' END,
            fact_table(v_kb, v_entity.kind, v_entity.table_name));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION source_columns(p_kind entity_kind) RETURNS text LANGUAGE sql IMMUTABLE
RETURN subject_column(p_kind) || ', ' || coalesce(object_column(p_kind), '0::bigint') || ', '
    || CASE p_kind WHEN 'data_property' THEN 'value_key' ELSE 'NULL::uuid' END;

-- A SELECT of (subject, object, value_key); for a view, of `lexical` too.
CREATE OR REPLACE FUNCTION entity_source(p_kb kb, p_entity entity, p_lasting boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table text := fact_table(p_kb, p_entity.kind, p_entity.table_name);
    v_columns text := concat(source_columns(p_entity.kind), CASE WHEN p_lasting THEN
        CASE p_entity.kind WHEN 'data_property' THEN ', range AS lexical' ELSE ', NULL::text' END END);
BEGIN
    RETURN format(CASE
        WHEN p_entity.table_name IS NOT NULL THEN 'SELECT %s FROM %s'
        WHEN NOT p_lasting THEN 'SELECT %s FROM %s WHERE resource_id = %s'
        -- With WHERE or a bare function inside the union, a join could not use the table's indexes.
        ELSE $sql$SELECT subject, object, value_key, lexical FROM (
            SELECT %3$s::bigint AS id, subject, object, value_key, lexical
            FROM (SELECT * FROM ontomind_private.moved_facts(%4$L, %3$s) OFFSET 0) moved
            UNION ALL SELECT resource_id, %1$s FROM %2$s) facts WHERE id = %3$s$sql$
        END, v_columns, v_table, p_entity.id, p_kb.name);
END
$$;

-- A source is {"sql", "terms", "keyed"}: a SELECT with a column for each term, and if keyed, the last one's value_key.
-- With "only_tests", it has one term and is not joined, so that it repeats no row.
CREATE OR REPLACE FUNCTION atom_source(p_kb kb, p_atom jsonb, p_lasting boolean) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT jsonb_build_object('terms', p_atom - 0,
                                  'keyed', coalesce(bool_and(e.kind = 'data_property'), false),
                                  'sql', CASE
            WHEN p_atom ->> 0 = owl('Thing') THEN format('SELECT resource_id FROM %I.a_resource', p_kb.name)
            ELSE coalesce(string_agg(entity_source(p_kb, e, p_lasting), ' UNION ALL '),
                          'SELECT 0::bigint, 0::bigint WHERE false') END)
        FROM atom_entities(p_kb, p_atom) e);
END
$$;

-- Joins the sources on their variables, each next to one that it shares a variable with. The result has the ids of
-- p_kept as v1, v2, …, and may repeat them. With p_values, which are those that may be literals, it has their names
-- too, as n1, n2, ….
CREATE OR REPLACE FUNCTION join_sql(p_kb kb, p_sources jsonb[], p_kept text[], p_values text[] DEFAULT NULL)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tests jsonb[] := ARRAY(SELECT s FROM unnest(p_sources) s WHERE s ? 'only_tests');
    v_is_list boolean;
    v_names jsonb := '{}'::jsonb;
    v_ids jsonb := '{}'::jsonb;  -- for each variable, the column that first gave it
    v_keys jsonb := '{}'::jsonb;
    v_joins text[] := '{}'::text[];
    v_filters text[];
    v_conditions text[];
    v_source jsonb;
    v_alias text;
    v_term jsonb;
    v_column text;
    v_is_value boolean;
BEGIN
    p_sources := ARRAY(SELECT s FROM unnest(p_sources) s WHERE NOT s ? 'only_tests') || ARRAY(
        SELECT jsonb_build_object('terms', ARRAY[variable], 'keyed', false, 'names', variable,
                                  'sql', format('SELECT resource_id, name FROM %I.a_resource', p_kb.name))
        FROM unnest(p_kept) variable WHERE p_values IS NOT NULL AND variable <> ALL (p_values));
    -- The planner can start anywhere in a list, but only near the front of a chain of JOINs. A long list plans slowly.
    v_is_list := p_values IS NOT NULL AND cardinality(p_sources) <= 11;
    WHILE has_any(p_sources) LOOP
        SELECT s INTO v_source FROM unnest(p_sources) WITH ORDINALITY AS given (s, place)
        ORDER BY s ? 'names', (s -> 'terms') ?| ARRAY(SELECT jsonb_object_keys(v_ids)) DESC, place LIMIT 1;
        p_sources := array_remove(p_sources, v_source);
        v_alias := 't' || cardinality(v_joins) + 1;
        v_conditions := '{}'::text[];

        FOR v_place IN 1 .. jsonb_array_length(v_source -> 'terms') LOOP
            v_term := v_source -> 'terms' -> (v_place - 1);
            v_column := format('%s.c%s', v_alias, v_place);
            v_is_value := v_place = 2 AND (v_source -> 'keyed')::boolean;
            IF jsonb_typeof(v_term) = 'object' THEN
                v_conditions := v_conditions || CASE
                    WHEN v_is_value THEN format('%s.c3 = %L', v_alias, (literal_in_tree(v_term)).value_digest)
                    ELSE 'false' END;
            ELSIF NOT is_variable_term(v_term) THEN
                v_conditions := v_conditions || format(
                    '%s = (SELECT resource_id FROM %I.a_resource WHERE iri = %L)',
                    v_column, p_kb.name, v_term #>> '{}');
            ELSIF v_is_value AND v_keys ? (v_term #>> '{}') THEN
                v_conditions := v_conditions || format('%s.c3 = %s', v_alias, v_keys ->> (v_term #>> '{}'));
            ELSIF v_ids ? (v_term #>> '{}') THEN
                v_conditions := v_conditions || format('%s = %s', v_column, v_ids ->> (v_term #>> '{}'));
            ELSE
                v_ids := v_ids || jsonb_build_object(v_term #>> '{}', v_column);
                v_keys := v_keys
                    || CASE WHEN v_is_value THEN jsonb_build_object(v_term #>> '{}', v_alias || '.c3') ELSE '{}' END;
                v_names := v_names || CASE
                    WHEN v_is_value THEN jsonb_build_object(v_term #>> '{}', v_alias || '.lexical') ELSE '{}' END;
            END IF;
        END LOOP;
        IF v_source ? 'names' THEN
            v_names := v_names || jsonb_build_object(v_source ->> 'names', v_alias || '.name');
        END IF;

        v_filters := CASE WHEN v_is_list THEN v_filters || v_conditions ELSE coalesce(v_filters, v_conditions) END;
        v_joins := v_joins || (format('(%s) %s', v_source ->> 'sql', v_alias) || coalesce((
                SELECT ' (' || string_agg('c' || place, ', ') || ')'
                FROM generate_series(1, jsonb_array_length(v_source -> 'terms')
                                        + (v_source -> 'keyed')::boolean::integer) place), '')
            || CASE WHEN has_any(v_joins) AND NOT v_is_list
                    THEN ' ON ' || coalesce(nullif(array_to_string(v_conditions, ' AND '), ''), 'true') ELSE '' END);
    END LOOP;
    v_filters := v_filters || ARRAY(
        SELECT format('%s IN (%s)', v_ids ->> (s -> 'terms' ->> 0), s ->> 'sql') FROM unnest(v_tests) s);

    RETURN format(E'SELECT %s\nFROM %s%s%s',
        (SELECT string_agg(format('%s AS v%s', v_ids ->> variable, place) || CASE
                    WHEN p_values IS NULL THEN ''
                    WHEN v_names ? variable THEN format(', %s AS n%s', v_names ->> variable, place)
                    ELSE format(', coalesce((SELECT name FROM %1$I.a_resource WHERE resource_id = %2$s), '
                                '(ontomind_private.literal_parts(%1$L, %2$s)).lexical) AS n%3$s',
                                p_kb.name, v_ids ->> variable, place) END, ', ')
         FROM unnest(p_kept) WITH ORDINALITY AS k (variable, place)),
        array_to_string(v_joins, CASE WHEN v_is_list THEN E',\n' ELSE E'\nJOIN ' END),
        E'\nWHERE ' || nullif(array_to_string(v_filters, ' AND '), ''),
        CASE WHEN NOT has_any(p_kept) THEN E'\nLIMIT 1' END);
END
$$;

CREATE OR REPLACE FUNCTION without_repeats(p_select text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(p_select, '^SELECT (?=\S)', 'SELECT DISTINCT ');

-- The variables that stand where a data value belongs.
CREATE OR REPLACE FUNCTION value_variables(p_kb kb, p_atoms jsonb) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT atom ->> 2 FROM jsonb_array_elements(p_atoms) atom, atom_entities(p_kb, atom) e
                 WHERE e.kind = 'data_property');
END
$$;

-- Groups the atoms that are connected by variables outside p_kept. An atom with none is a group of its own.
CREATE OR REPLACE FUNCTION pattern_parts(p_atoms jsonb, p_kept text[])
RETURNS TABLE (atoms jsonb, open_variables text[]) LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_left jsonb[] := ARRAY(
        SELECT atom FROM jsonb_array_elements(p_atoms) WITH ORDINALITY AS a (atom, place)
        GROUP BY atom ORDER BY min(place));
    v_part jsonb[];
    v_joining jsonb[];
BEGIN
    WHILE has_any(v_left) LOOP
        v_joining := v_left[:1];
        v_left := v_left[2:];
        v_part := '{}'::jsonb[];
        open_variables := '{}'::text[];
        WHILE has_any(v_joining) LOOP
            v_part := v_part || v_joining;
            open_variables := open_variables || ARRAY(
                SELECT term FROM unnest(v_joining) atom, unnest(atom_terms(atom)) term
                WHERE term LIKE '?%' AND term <> ALL (p_kept));
            SELECT array_agg(atom) FILTER (WHERE atom_terms(atom) && open_variables),
                   array_agg(atom) FILTER (WHERE NOT atom_terms(atom) && open_variables)
            INTO v_joining, v_left
            FROM unnest(v_left) atom;
        END LOOP;
        atoms := to_jsonb(v_part);
        RETURN NEXT;
    END LOOP;
END
$$;

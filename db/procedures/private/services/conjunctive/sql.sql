-- Compiles atoms to SQL: joins of the tables, and for a part that may match unnamed individuals, a call besides.

-- Stays right when the facts move from an overflow table to one of their own.
CREATE OR REPLACE FUNCTION facts_of(p_kb_name text, p_entity bigint) RETURNS SETOF stored_fact
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(p_kb_name);
    v_entity entity;
BEGIN
    SELECT * INTO v_entity FROM entity_by_id(p_entity) WHERE kb_id = v_kb.id;
    IF NOT FOUND THEN
        PERFORM fail('unknown_name', 'the view uses a class or property that has been deleted',
            p_hint => 'Make it again with abox_qry.create_view.');
    END IF;
    RETURN QUERY EXECUTE entity_source(v_kb, v_entity, false);
END
$$;

-- A SELECT of (subject, object, value_key).
CREATE OR REPLACE FUNCTION entity_source(p_kb kb, p_entity entity, p_lasting boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_lasting AND p_entity.table_name IS NULL THEN
        RETURN format('SELECT * FROM ontomind_private.facts_of(%L, %s)', p_kb.name, p_entity.id);
    END IF;
    RETURN format('SELECT %s, %s, %s FROM %s',
        subject_column(p_entity.kind), coalesce(object_column(p_entity.kind), '0::bigint'),
        CASE p_entity.kind WHEN 'data_property' THEN 'value_key' ELSE 'NULL::uuid' END,
        fact_table(p_kb, p_entity.kind, p_entity.table_name))
        || CASE WHEN p_entity.table_name IS NULL THEN ' WHERE resource_id = ' || p_entity.id ELSE '' END;
END
$$;

-- A source is {"sql", "terms", "keyed"}: a SELECT with a column for each term, and if keyed, the last one's value_key.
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

-- Joins the sources on their variables, each next to one that it shares a variable with.
CREATE OR REPLACE FUNCTION join_sql(p_kb kb, p_sources jsonb[], p_kept text[]) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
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
    WHILE has_any(p_sources) LOOP
        SELECT s INTO v_source FROM unnest(p_sources) WITH ORDINALITY AS given (s, place)
        ORDER BY (s -> 'terms') ?| ARRAY(SELECT jsonb_object_keys(v_ids)) DESC, place LIMIT 1;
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
            END IF;
        END LOOP;

        v_filters := coalesce(v_filters, v_conditions);
        v_joins := v_joins || (format('(%s) %s', v_source ->> 'sql', v_alias) || coalesce((
                SELECT ' (' || string_agg('c' || place, ', ') || ')'
                FROM generate_series(1, jsonb_array_length(v_source -> 'terms')
                                        + (v_source -> 'keyed')::boolean::integer) place), '')
            || CASE WHEN has_any(v_joins)
                    THEN ' ON ' || coalesce(nullif(array_to_string(v_conditions, ' AND '), ''), 'true') ELSE '' END);
    END LOOP;

    RETURN format(E'SELECT %s\nFROM %s%s%s',
        (SELECT 'DISTINCT ' || string_agg(format('%s AS v%s', v_ids ->> variable, place), ', ')
         FROM unnest(p_kept) WITH ORDINALITY AS k (variable, place)),
        array_to_string(v_joins, E'\nJOIN '), E'\nWHERE ' || nullif(array_to_string(v_filters, ' AND '), ''),
        CASE WHEN NOT has_any(p_kept) THEN E'\nLIMIT 1' END);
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

-- A SELECT of the ids of the `kept` variables, as v1, v2, …; the others may match unnamed individuals.
-- With `lasting`, it stays right whatever axioms come later.
CREATE OR REPLACE FUNCTION pattern_sql(kb text, atoms jsonb, kept text[], lasting boolean DEFAULT false) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(kb);
    v_kept text[] := ARRAY(SELECT '?' || ltrim(variable, '?') FROM unnest(kept) variable);
    v_sources jsonb[] := '{}'::jsonb[];
    v_part record;
    v_joined jsonb[];
    v_terms text[];
    v_border text[];
BEGIN
    FOR v_part IN SELECT * FROM pattern_parts(atoms, v_kept) LOOP
        v_joined := ARRAY(SELECT atom_source(v_kb, atom, lasting) FROM jsonb_array_elements(v_part.atoms) atom);
        v_terms := ARRAY(SELECT unnest(atom_terms(atom)) FROM jsonb_array_elements(v_part.atoms) atom);
        IF NOT has_any(v_part.open_variables)
           OR NOT (lasting OR may_match_unnamed(v_kb, v_part.atoms, NOT v_terms <@ v_part.open_variables)) THEN
            v_sources := v_sources || v_joined;
            CONTINUE;
        END IF;

        v_border := ARRAY(SELECT variable FROM unnest(v_kept) variable WHERE variable = ANY (v_terms));
        v_sources := v_sources || jsonb_build_object('terms', v_border, 'keyed', false, 'sql', format(
            E'(%s)\nUNION ALL SELECT %s FROM ontomind_private.unnamed_matches(%L, %L, %L)',
            join_sql(v_kb, v_joined, v_border),
            (SELECT string_agg(format('ids[%s]', place), ', ') FROM generate_subscripts(v_border, 1) place),
            v_kb.name,
            -- The classes of the border go along, to narrow the search.
            v_part.atoms || to_jsonb(ARRAY(
                SELECT atom FROM jsonb_array_elements(atoms) atom
                WHERE atom -> 2 IS NULL AND atom ->> 1 = ANY (v_border))),
            v_border));
    END LOOP;
    RETURN join_sql(v_kb, v_sources, v_kept);
END
$$;

-- From ids to the rows that users see, and to views.

CREATE OR REPLACE FUNCTION literal_parts(
    p_kb_name text, p_id bigint, OUT lexical text, OUT datatype text, OUT lang text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(p_kb_name);
BEGIN
    SELECT l.lexical, l.datatype, l.lang INTO lexical, datatype, lang
    FROM literal_by_id(p_id) l WHERE l.kb_id = v_kb.id;
END
$$;

-- p_columns is a format for one variable's columns. It gets the number, the variable's name, and the alias of
-- something with iri, name, lexical, datatype and lang.
CREATE OR REPLACE FUNCTION conjunctive_sql(
    p_kb kb, p_query text, p_lasting boolean, p_columns text, OUT sql text, OUT variables text[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_query record := read_conjunctive(p_kb, p_query);
BEGIN
    variables := ARRAY(SELECT substr(variable, 2) FROM unnest(v_query.head) variable);
    SELECT format(E'SELECT %s\nFROM (%s) q%s', string_agg(format(p_columns, place, variable, 'r' || place), ', '),
        pattern_sql(p_kb.name, v_query.atoms, v_query.head, p_lasting),
        string_agg(format(CASE WHEN is_value THEN $sql$
            LEFT JOIN %1$I.a_resource i%2$s ON i%2$s.resource_id = q.v%2$s
            CROSS JOIN LATERAL (SELECT i%2$s.iri, i%2$s.name, l.*
                                FROM ontomind_private.literal_parts(%1$L, q.v%2$s) l) r%2$s$sql$
            ELSE E'\nJOIN (SELECT *, NULL::text AS lexical, NULL::text AS datatype, NULL::text AS lang FROM %1$I.a_resource) r%2$s ON r%2$s.resource_id = q.v%2$s'
            END, p_kb.name, place), ''))
    INTO sql
    FROM unnest(variables) WITH ORDINALITY AS head (variable, place), LATERAL (
        SELECT EXISTS (SELECT FROM jsonb_array_elements(v_query.atoms) atom, atom_entities(p_kb, atom) e
                       WHERE atom ->> 2 = '?' || variable AND e.kind = 'data_property')) kind (is_value);
END
$$;

CREATE OR REPLACE FUNCTION display_sql(p_kb kb, p_query text, p_lasting boolean) RETURNS text LANGUAGE sql STABLE
RETURN (conjunctive_sql(p_kb, p_query, p_lasting, 'coalesce(%3$s.name, %3$s.lexical) AS %2$I')).sql;

-- For clients that write RDF terms.
CREATE OR REPLACE FUNCTION query_terms_sql(kb text, query text, OUT sql text, OUT variables text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    SELECT * INTO sql, variables FROM conjunctive_sql(open_kb(kb), query, false, $sql$
        CASE WHEN %3$s.iri IS NULL THEN 'literal'
             WHEN starts_with(%3$s.iri, '_:') THEN 'blank'
             ELSE 'iri' END AS kind%1$s,
        coalesce(%3$s.iri, %3$s.lexical) AS value%1$s, coalesce(%3$s.name, %3$s.lexical) AS name%1$s,
        %3$s.datatype AS datatype%1$s, %3$s.lang AS lang%1$s$sql$);
END
$$;

-- Runs a compiled query with the planner free to choose, as it would be for the user's own SQL.
CREATE OR REPLACE FUNCTION rows_as_json(p_sql text) RETURNS SETOF jsonb LANGUAGE plpgsql STABLE
SET enable_seqscan = on SET enable_hashjoin = on SET enable_mergejoin = on SET enable_memoize = on AS $$
BEGIN
    RETURN QUERY EXECUTE format('SELECT to_jsonb("the answer".*) FROM (%s) "the answer"', p_sql);
END
$$;

-- Changes whenever a class or property comes, goes or gets a table.
CREATE OR REPLACE FUNCTION names_fingerprint(p_kb kb) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT concat_ws(' ', count(*), max(id), count(table_name)) FROM entity
            WHERE kb_id = p_kb.id AND kind IN ('class', 'object_property', 'data_property'));
END
$$;

CREATE OR REPLACE FUNCTION view_is_current(p_kb_name text, p_fingerprint text) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    IF names_fingerprint(open_kb(p_kb_name)) <> p_fingerprint THEN
        PERFORM fail('out_of_date',
            'the view was made for other classes and properties than the knowledge base has now',
            p_hint => 'Make it again with abox_qry.create_view. Its query is in its comment.');
    END IF;
    RETURN true;
END
$$;

-- The statements that make a view, for the caller to run, so that it is the caller's own. p_schema is where an
-- unqualified name goes. A view that this made earlier is replaced.
CREATE OR REPLACE FUNCTION view_definition(p_kb_name text, p_name text, p_query text, p_schema name) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    c_mark CONSTANT text := E'Made by abox_qry.create_view from this query:\n';
    v_kb kb := open_kb(p_kb_name);
    v_parts text[] := ARRAY[required(p_name, 'the name of the view')];
    v_view text;
    v_sql text;
    v_sensitive boolean := false;
BEGIN
    BEGIN
        v_parts := parse_ident(p_name);
    EXCEPTION WHEN invalid_parameter_value THEN
        NULL;  -- Not a name in SQL's syntax, so it is taken as it stands.
    END;
    IF p_name = '' OR cardinality(v_parts) > 2 OR octet_length(v_parts[cardinality(v_parts)]) > 63 THEN
        PERFORM fail('bad_value', 'the name of a view has 1 to 63 bytes, and may have a schema before it');
    END IF;
    v_view := format('%I.%I',
        CASE cardinality(v_parts) WHEN 2 THEN v_parts[1] ELSE required(p_schema, 'the current schema') END,
        v_parts[cardinality(v_parts)]);

    IF is_conjunctive(required(p_query, 'the query')) THEN
        v_sql := display_sql(v_kb, p_query, true);
    ELSE
        SELECT s.sql, s.sensitive INTO v_sql, v_sensitive FROM sparql_view_sql(v_kb.name, p_query) s;
    END IF;
    IF v_sensitive THEN
        v_sql := format('SELECT * FROM (%s) answer WHERE ontomind_private.view_is_current(%L, %L)',
            v_sql, v_kb.name, names_fingerprint(v_kb));
    END IF;
    RETURN format('CREATE %s VIEW %s AS %s; COMMENT ON VIEW %2$s IS %4$L',
        CASE WHEN starts_with(obj_description(to_regclass(v_view), 'pg_class'), c_mark) THEN 'OR REPLACE' END,
        v_view, v_sql, c_mark || p_query);
END
$$;

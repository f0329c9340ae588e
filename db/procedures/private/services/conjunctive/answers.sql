-- From ids to the rows that users see, and to views.

CREATE OR REPLACE FUNCTION literal_parts(
    p_kb_name text, p_id bigint, OUT lexical text, OUT datatype text, OUT lang text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    SELECT l.lexical, l.datatype, l.lang INTO lexical, datatype, lang
    FROM literal_by_id(p_id) l WHERE l.kb_id = v_kb.id;
END
$$;

-- p_columns is a format for one variable's columns. It gets the number, the variable's name, and the alias of
-- something with iri, name, lexical, datatype and lang.
CREATE OR REPLACE FUNCTION conjunctive_sql(p_kb kb, p_query text, p_columns text, OUT sql text, OUT variables text[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_query record := read_conjunctive(p_kb, p_query);
    v_values text[] := value_variables(p_kb, v_query.atoms);
BEGIN
    variables := ARRAY(SELECT substr(variable, 2) FROM unnest(v_query.head) variable);
    IF v_query.conditions IS NOT NULL THEN
        SELECT format(E'SELECT %s\nFROM %s', string_agg(format(p_columns, place, variable, 'r' || place), ', '),
                      computed_source(p_kb, v_query.head, v_query.body))
        INTO sql FROM unnest(variables) WITH ORDINALITY AS head (variable, place);
        RETURN;
    END IF;
    SELECT format(E'SELECT %s\nFROM (%s) q%s', string_agg(format(p_columns, place, variable, 'r' || place), ', '),
        pattern_sql(p_kb.name, v_query.atoms, v_query.head),
        string_agg(format(CASE WHEN '?' || variable = ANY (v_values) THEN $sql$
            LEFT JOIN %1$I.a_resource i%2$s ON i%2$s.resource_id = q.v%2$s
            CROSS JOIN LATERAL (SELECT i%2$s.iri, i%2$s.name, l.*
                                FROM ontomind_private.literal_parts(%1$L, q.v%2$s) l) r%2$s$sql$
            ELSE E'\nJOIN (SELECT *, NULL::text AS lexical, NULL::text AS datatype, NULL::text AS lang '
                 'FROM %1$I.a_resource) r%2$s ON r%2$s.resource_id = q.v%2$s'
            END, p_kb.name, place), ''))
    INTO sql
    FROM unnest(variables) WITH ORDINALITY AS head (variable, place);
END
$$;

CREATE OR REPLACE FUNCTION display_sql(p_kb kb, p_query text) RETURNS text LANGUAGE sql STABLE
RETURN (conjunctive_sql(p_kb, p_query, 'coalesce(%3$s.name, %3$s.lexical) AS %2$I')).sql;

CREATE OR REPLACE FUNCTION conjunctive_view_sql(p_kb kb, p_query text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_query record := read_conjunctive(p_kb, p_query);
BEGIN
    IF v_query.conditions IS NOT NULL THEN
        RETURN display_sql(p_kb, p_query);
    END IF;
    RETURN format(E'SELECT %s\nFROM (%s) q',
        (SELECT string_agg(format('n%s AS %I', place, substr(variable, 2)), ', ')
         FROM unnest(v_query.head) WITH ORDINALITY AS head (variable, place)),
        pattern_sql(p_kb.name, v_query.atoms, v_query.head, true));
END
$$;

-- For clients that write RDF terms.
CREATE OR REPLACE FUNCTION query_terms_sql(kb text, query text, OUT sql text, OUT variables text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    SELECT * INTO sql, variables FROM conjunctive_sql(open_kb(kb), query, $sql$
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

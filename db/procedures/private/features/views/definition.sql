-- Views that users make from a query.

-- p_schema is where an unqualified name goes.
CREATE OR REPLACE FUNCTION qualified_view(p_name text, p_schema name) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_parts text[] := ARRAY[required(p_name, 'the name of the view')];
BEGIN
    BEGIN
        v_parts := parse_ident(p_name);
    EXCEPTION WHEN invalid_parameter_value THEN
        NULL;  -- Not a name in SQL's syntax, so it is taken as it stands.
    END;
    IF p_name = '' OR cardinality(v_parts) > 2 OR octet_length(v_parts[cardinality(v_parts)]) > 63 THEN
        PERFORM fail('bad_value', 'the name of a view has 1 to 63 bytes, and may have a schema before it');
    END IF;
    RETURN format('%I.%I',
        CASE cardinality(v_parts) WHEN 2 THEN v_parts[1] ELSE required(p_schema, 'the current schema') END,
        v_parts[cardinality(v_parts)]);
END
$$;

-- For a name from qualified_view. Unlike to_regclass, this needs no privilege on the schema, which may be the caller's.
CREATE OR REPLACE FUNCTION view_named(p_view text) RETURNS regclass LANGUAGE sql STABLE
RETURN (SELECT c.oid FROM parse_ident(p_view) part, pg_namespace n JOIN pg_class c ON c.relnamespace = n.oid
        WHERE n.nspname = part[1]::name AND c.relname = part[2]::name);

-- The statements that make a view, for the caller to run, so that it is the caller's own. A view that this made earlier
-- is replaced.
CREATE OR REPLACE FUNCTION view_definition(p_kb_name text, p_name text, p_query text, p_schema name) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    c_mark CONSTANT pg_catalog.text := E'Made by abox_qry.create_view from this query:\n';
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_view pg_catalog.text := qualified_view(p_name, p_schema);
    v_sql pg_catalog.text;
    v_sensitive boolean := false;
BEGIN
    IF is_conjunctive(required(p_query, 'the query')) THEN
        v_sql := conjunctive_view_sql(v_kb, p_query);
    ELSE
        SELECT s.sql, s.sensitive INTO v_sql, v_sensitive FROM sparql_view_sql(v_kb.name, p_query) s;
    END IF;
    IF v_sensitive THEN
        v_sql := format('SELECT * FROM (%s) answer WHERE ontomind_private.view_is_current(%L, %L)',
            v_sql, v_kb.name, names_fingerprint(v_kb));
    END IF;
    IF strpos(v_sql, 'ontomind_private.') > 0 THEN
        PERFORM share_view_routines();
    END IF;
    -- A barrier, or a reader's own function could be applied to all names, before the join that picks the answers.
    -- Its owner may have turned that off, for the sake of joins.
    RETURN format('CREATE %s VIEW %s WITH (security_barrier = %5$L) AS %3$s; COMMENT ON VIEW %2$s IS %4$L',
        CASE WHEN starts_with(obj_description(view_named(v_view), 'pg_class'), c_mark) THEN 'OR REPLACE' END,
        v_view, with_passes(v_kb.name, v_sql), c_mark || p_query,
        NOT EXISTS (SELECT FROM pg_class, pg_options_to_table(reloptions) WHERE oid = view_named(v_view)
                    AND CASE option_name WHEN 'security_barrier' THEN NOT option_value::boolean END));
END
$$;

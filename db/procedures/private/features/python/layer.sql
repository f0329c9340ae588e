-- Reaches the optional PL/Python layer, db/python/layer.sql. Its functions may not exist, so EXECUTE calls them.

CREATE OR REPLACE FUNCTION python_schema() RETURNS name LANGUAGE sql STABLE RETURN 'ontomind_python'::name;

CREATE OR REPLACE FUNCTION start_python(p_what text, p_command text) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Anyone who may create a schema could take the name, and have a function run with our rights.
    v_schema oid := (SELECT n.oid FROM pg_namespace n JOIN pg_roles r ON r.oid = n.nspowner
                     WHERE n.nspname = python_schema() AND r.rolsuper);
    v_problem text := 'the owner of the installation may not call it';
BEGIN
    IF v_schema IS NULL THEN
        PERFORM fail('not_supported', format('%s needs the PL/Python layer, which is not set up', p_what),
            p_hint => format('Use `ontomind %s` instead. Where the server has PL/Python, a superuser can run '
                             '`ontomind install-python`.', p_command));
    ELSIF has_schema_privilege(v_schema, 'USAGE') THEN
        EXECUTE format('SELECT %I.start($1)', python_schema()) INTO v_problem USING ontomind.version();
    END IF;
    IF v_problem IS NOT NULL THEN
        PERFORM fail('out_of_date', 'the PL/Python layer cannot start: ' || v_problem, p_hint => format(
            'Have a superuser run `ontomind install-python` of release %s on the server''s machine, and reconnect. '
            'Meanwhile, use `ontomind %s`.', ontomind.version(), p_command));
    END IF;
END
$$;

-- Raises the error or the warnings that a function of the layer returned.
CREATE OR REPLACE FUNCTION relay_python(p_outcome jsonb) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_error jsonb := p_outcome -> 'error';
    v_message text := escaped(v_error ->> 'message', true);
BEGIN
    IF v_error ->> 'hint' IS NOT NULL THEN
        RAISE USING ERRCODE = v_error ->> 'sqlstate', MESSAGE = v_message, HINT = escaped(v_error ->> 'hint');
    ELSIF v_error IS NOT NULL THEN
        RAISE USING ERRCODE = v_error ->> 'sqlstate', MESSAGE = v_message;
    END IF;
    PERFORM warn(warning) FROM jsonb_array_elements_text(p_outcome -> 'warnings') warning;
END
$$;

-- The compiler's look-ups get the planner that they have when the command line runs them.
CREATE OR REPLACE FUNCTION compiled_sparql(p_kb_name text, p_query text, p_existential boolean, p_lasting boolean)
RETURNS jsonb LANGUAGE plpgsql STABLE SET enable_seqscan = on SET enable_hashjoin = on SET enable_mergejoin = on AS $$
DECLARE
    v_compiled jsonb;
BEGIN
    PERFORM start_python('SPARQL inside the server', 'query');
    EXECUTE format('SELECT %I.compile_query($1, $2, $3, $4)', python_schema()) INTO v_compiled
    USING p_kb_name, required(p_query, 'the query'), required(p_existential, 'existential'), p_lasting;
    PERFORM relay_python(v_compiled);
    RETURN v_compiled;
END
$$;

CREATE OR REPLACE FUNCTION sparql_view_sql(p_kb_name text, p_query text, OUT sql text, OUT sensitive boolean)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_compiled pg_catalog.jsonb := compiled_sparql(p_kb_name, p_query, false, true);
BEGIN
    sql := v_compiled ->> 'sql';
    sensitive := (v_compiled -> 'sensitive')::boolean;
END
$$;

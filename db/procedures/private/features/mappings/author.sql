-- Runs a mapping's SQL as its author, whoever has called. session_may keeps the session's rights from it too.
--
-- The author owns run_N and scan_N, and could make them run with our rights between any check and the call. So we call
-- them through gate_N. That is the author's too, but in a schema that the author may not use, and so cannot name.

CREATE OR REPLACE FUNCTION runner_body() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'BEGIN EXECUTE $1; END';

-- For the author to run, or a role that may act as the author. p_path is for the author's own functions.
CREATE OR REPLACE FUNCTION runner_sql(p_mapping bigint, p_path name[], p_author name DEFAULT NULL) RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    CREATE FUNCTION %1$s(pg_catalog.text) RETURNS void LANGUAGE plpgsql SECURITY DEFINER
    SET search_path = pg_catalog, %2$s AS %3$L;
    ALTER FUNCTION %1$s(pg_catalog.text) OWNER TO %4$s;
    GRANT EXECUTE ON FUNCTION %1$s(pg_catalog.text) TO %5$I;
    SELECT ontomind_private.add_gate(%6$s);$sql$,
    generated_name('run', p_mapping),
    each_formatted('%I',
        ARRAY(SELECT schema::text FROM unnest(p_path) schema WHERE schema !~ '^pg_') || 'pg_temp'::text),
    runner_body(), coalesce(quote_ident(p_author), 'CURRENT_USER'), current_user, p_mapping);

-- The search path that a mapping was made with.
CREATE OR REPLACE FUNCTION author_path(p_mapping bigint) RETURNS name[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT coalesce(replace(part[1], '""', '"'), part[2])::name
    FROM pg_proc p, unnest(p.proconfig) setting,
         regexp_matches(substr(setting, 13), '"((?:[^"]|"")*)"|([^,\s]+)', 'g') part
    WHERE p.oid = generated_function('scan', p_mapping) AND starts_with(setting, 'search_path='));

-- pg_get_functiondef shows what a call would run, whatever the snapshot.
CREATE OR REPLACE FUNCTION is_unaltered(p_mapping bigint, p_part text) RETURNS boolean
LANGUAGE sql STABLE SET quote_all_identifiers = off
RETURN coalesce(pg_get_functiondef(generated_function(p_part, p_mapping)) ~ (
    '^CREATE OR REPLACE FUNCTION [\w.]+\(text\)\n RETURNS (void|SETOF mapped_row)\n LANGUAGE (sql|plpgsql)\n'
    || ' (STABLE )?SECURITY DEFINER\n'
    || CASE p_part WHEN 'run' THEN '.*\nAS \$function\$' || replace(runner_body(), '$', '\$') || '\$function\$\n$'
                   ELSE '' END), false);

-- An author who has our rights anyway needs none.
CREATE OR REPLACE FUNCTION lacks_gate(p_mapping bigint, p_author name) RETURNS boolean LANGUAGE sql STABLE
RETURN NOT pg_has_role(p_author, current_user, 'USAGE') AND NOT is_unaltered(p_mapping, 'gate');

-- Has a run_N make its gate. Only one that is not yet committed is safe from other sessions. None of the author's own
-- code runs while the schema is open, and no other session ever sees it open.
CREATE OR REPLACE FUNCTION add_gate(p_mapping bigint) RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    c_run CONSTANT pg_catalog.text := format('SELECT %s($1)', generated_name('run', p_mapping));
    v_now bigint := pg_current_xact_id()::text::bigint;
    v_author pg_catalog.name := (
        SELECT pg_get_userbyid(proowner) FROM pg_proc
        WHERE oid = generated_function('run', p_mapping)::oid
          AND pg_xact_status((v_now + (xmin::text::bigint - v_now)::bit(32)::integer)::text::xid8) = 'in progress');
BEGIN
    IF v_author IS NULL OR NOT is_unaltered(p_mapping, 'run') THEN
        PERFORM fail('not_allowed', 'only the transaction that makes a mapping can give it its gate');
    END IF;
    EXECUTE c_run USING closing_sql(p_mapping, '{run}');
    EXECUTE dropping_sql(p_mapping, '{gate}');
    IF lacks_gate(p_mapping, v_author) THEN
        PERFORM lock_privileges();
        EXECUTE format('GRANT USAGE, CREATE ON SCHEMA ontomind_gate TO %I', v_author);
        EXECUTE c_run USING format($sql$
            CREATE FUNCTION %s(pg_catalog.text) RETURNS SETOF ontomind_private.mapped_row
            LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
            AS 'BEGIN RETURN QUERY EXECUTE $1; END'$sql$, generated_name('gate', p_mapping));
        EXECUTE c_run USING closing_sql(p_mapping, '{gate}');
        PERFORM close_schema('ontomind_gate');
    END IF;
END
$$;

-- A query that calls run_N or scan_N, and gives mapped_rows.
CREATE OR REPLACE FUNCTION call_sql(p_mapping mapping, p_part text, p_argument text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_author name := mapping_author(p_mapping.id);
    v_call text := format('SELECT %s FROM %s(%L::pg_catalog.text)',
        CASE p_part WHEN 'scan' THEN '*' ELSE '(NULL::ontomind_private.mapped_row).*' END,
        generated_name(p_part, p_mapping.id), p_argument);
    v_is_direct boolean := pg_has_role(v_author, current_user, 'USAGE')
        OR (p_part = 'scan' AND p_mapping.is_from_format_1 AND generated_function('gate', p_mapping.id) IS NULL);
BEGIN
    IF (is_unaltered(p_mapping.id, p_part) AND (v_is_direct OR is_unaltered(p_mapping.id, 'gate'))
        -- Another role may have made an object under a name that was free.
        AND mapping_view(p_mapping.id)
            IS NOT DISTINCT FROM to_regclass(generated_name('rows', p_mapping.id))) IS NOT TRUE
    THEN
        PERFORM fail('out_of_date', format('%s has been altered', mapping_text(p_mapping)),
            p_hint => 'Unmap it, and map it again.');
    ELSIF NOT has_right(v_author, name_of_kb(p_mapping.kb_id), 'ontology') THEN
        PERFORM fail('not_allowed',
            format('the author of %s, %s, may not change the ontology', mapping_text(p_mapping), v_author));
    END IF;
    RETURN CASE WHEN v_is_direct THEN v_call
                ELSE format('SELECT * FROM %s(%L::text)', generated_name('gate', p_mapping.id), v_call) END;
END
$$;

-- Even parsing can run the author's code. While it fills a materialized view, PostgreSQL undoes any setting afterwards,
-- and refuses what would act later with our rights or the caller's: a deferred trigger, a held cursor, a PREPARE.
CREATE OR REPLACE FUNCTION run_as_author(p_mapping mapping, p_statements text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE MATERIALIZED VIEW %1$I AS %2$s; DROP MATERIALIZED VIEW %1$I',
        'running_' || p_mapping.id, call_sql(p_mapping, 'run', p_statements));
END
$$;

-- scan_N finds its view by name, which another role could take as soon as the view is dropped.
CREATE OR REPLACE FUNCTION author_hold_view(p_view text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    EXECUTE format('LOCK %s IN ACCESS SHARE MODE', p_view);
    IF NOT EXISTS (SELECT FROM pg_class WHERE oid = p_view::regclass AND pg_get_userbyid(relowner) = current_user) THEN
        RAISE 'the view % of a mapping has been altered', p_view
            USING ERRCODE = '55000', HINT = 'Unmap it, and map it again.';
    END IF;
END
$$;

-- A rollback leaves these, and one could stand in for a statement that the caller's driver has prepared.
CREATE OR REPLACE FUNCTION deallocate_all_but(p_kept text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE (SELECT coalesce(string_agg(format('DEALLOCATE %I;', name), ''), '') FROM pg_prepared_statements
             WHERE from_sql AND ROW(name, statement)::text <> ALL (p_kept));
END
$$;

-- All rows; or those with this subject, each with a label. Whatever else the author's functions did is rolled back:
-- a setting, a cursor or a deferred trigger would act with the caller's rights later.
CREATE OR REPLACE FUNCTION mapped_rows(p_mapping mapping, p_subject text DEFAULT NULL) RETURNS SETOF mapped_row
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_prepared text[] := ARRAY(SELECT ROW(name, statement)::text FROM pg_prepared_statements WHERE from_sql);
    v_is_complete boolean := false;
BEGIN
    RETURN QUERY EXECUTE call_sql(p_mapping, 'scan', p_subject);
    v_is_complete := true;
    RAISE SQLSTATE 'OMRB1';
EXCEPTION WHEN OTHERS OR query_canceled OR assert_failure THEN
    PERFORM deallocate_all_but(v_prepared);
    IF v_is_complete AND SQLSTATE = 'OMRB1' THEN
        PERFORM call_sql(p_mapping, 'scan', NULL);  -- fails if the scan has altered it
        RETURN;
    ELSIF SQLSTATE <> '42501' THEN
        RAISE;
    END IF;
    PERFORM fail('not_allowed',
        format('the author of %s, %s, cannot read all of the table, or all that its expressions use',
            mapping_text(p_mapping), mapping_author(p_mapping.id)),
        SQLERRM, 'Unmap it, or let that role read every row.');
END
$$;

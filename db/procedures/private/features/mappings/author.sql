-- Runs a mapping's SQL as its author, whoever has called. The author owns the functions that do that, and so could
-- alter them to run with our rights: each call checks first. session_may keeps the session's rights from them too.

CREATE OR REPLACE FUNCTION runner_body() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'BEGIN EXECUTE $1; END';

-- For the author to run, or a role that may act as the author. p_path is for the author's own functions.
CREATE OR REPLACE FUNCTION runner_sql(p_mapping bigint, p_path name[], p_author name DEFAULT NULL) RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    CREATE FUNCTION %1$s(pg_catalog.text) RETURNS void LANGUAGE plpgsql SECURITY DEFINER
    SET search_path = pg_catalog, %2$s AS %3$L;
    ALTER FUNCTION %1$s(pg_catalog.text) OWNER TO %4$s;
    GRANT EXECUTE ON FUNCTION %1$s(pg_catalog.text) TO %5$I;$sql$,
    generated_name('run', p_mapping),
    each_formatted('%I',
        ARRAY(SELECT schema::text FROM unnest(p_path) schema WHERE schema !~ '^pg_') || 'pg_temp'::text),
    runner_body(), coalesce(quote_ident(p_author), 'CURRENT_USER'), current_user);

-- The search path that a mapping was made with.
CREATE OR REPLACE FUNCTION author_path(p_mapping bigint) RETURNS name[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT coalesce(replace(part[1], '""', '"'), part[2])::name
    FROM pg_proc p, unnest(p.proconfig) setting,
         regexp_matches(substr(setting, 13), '"((?:[^"]|"")*)"|([^,\s]+)', 'g') part
    WHERE p.oid = generated_function('scan', p_mapping) AND starts_with(setting, 'search_path='));

-- pg_get_functiondef shows what a call would run, whatever the snapshot.
CREATE OR REPLACE FUNCTION unaltered_function(p_mapping mapping, p_part text) RETURNS text
LANGUAGE plpgsql STABLE SET quote_all_identifiers = off AS $$
DECLARE
    v_name text := generated_name(p_part, p_mapping.id);
    v_definition text := pg_get_functiondef(generated_function(p_part, p_mapping.id));
    v_author name := mapping_author(p_mapping.id);
BEGIN
    IF (starts_with(v_definition, format(E'CREATE OR REPLACE FUNCTION %s(text)\n RETURNS %s SECURITY DEFINER\n', v_name,
            CASE p_part WHEN 'scan' THEN E'SETOF mapped_row\n LANGUAGE sql\n STABLE'
                        ELSE E'void\n LANGUAGE plpgsql\n' END))
        AND (p_part = 'scan' OR v_definition LIKE E'%\nAS $function$' || runner_body() || E'$function$\n')
        -- Another role may have made an object under a name that was free.
        AND NOT EXISTS (SELECT FROM pg_class
                        WHERE oid = mapping_view(p_mapping.id) AND pg_get_userbyid(relowner) <> v_author)) IS NOT TRUE
    THEN
        PERFORM fail('out_of_date', format('%s has been altered', mapping_text(p_mapping)),
            p_hint => 'Unmap it, and map it again.');
    ELSIF NOT has_right(v_author, name_of_kb(p_mapping.kb_id), 'ontology') THEN
        PERFORM fail('not_allowed',
            format('the author of %s, %s, may not change the ontology', mapping_text(p_mapping), v_author));
    END IF;
    RETURN v_name;
END
$$;

-- Even parsing can run the author's code. While it fills a materialized view, PostgreSQL undoes any setting afterwards,
-- and refuses what would act later with our rights or the caller's: a deferred trigger, a held cursor, a PREPARE.
CREATE OR REPLACE FUNCTION run_as_author(p_mapping mapping, p_statements text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE MATERIALIZED VIEW %1$I AS SELECT FROM %2$s(%3$L::text); DROP MATERIALIZED VIEW %1$I',
        'running_' || p_mapping.id, unaltered_function(p_mapping, 'run'), p_statements);
    PERFORM unaltered_function(p_mapping, 'run');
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
    RETURN QUERY EXECUTE format('SELECT * FROM %s($1)', unaltered_function(p_mapping, 'scan')) USING p_subject;
    v_is_complete := true;
    RAISE SQLSTATE 'OMRB1';
EXCEPTION WHEN OTHERS OR query_canceled OR assert_failure THEN
    PERFORM deallocate_all_but(v_prepared);
    IF v_is_complete AND SQLSTATE = 'OMRB1' THEN
        PERFORM unaltered_function(p_mapping, 'scan');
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

-- Generates the routines that only hand their arguments on to another.

-- The twins that views call: see rights/views.sql. No user's code runs while the pass is in the setting.
DO $$
DECLARE
    v record;
BEGIN
    FOR v IN
        SELECT proname, provolatile, proretset, prorows, pg_get_function_arguments(oid) AS arguments,
               pg_get_function_result(oid) AS result,
               nullif(array_to_string(proargnames[pronargs + 1:], ', '), '') AS outputs,
               format('%s(%s)', proname, array_to_string(proargnames[:pronargs], ', ')) AS call
        FROM pg_proc WHERE pronamespace = 'ontomind_private'::regnamespace AND proname = ANY (twinned_routines())
    LOOP
        EXECUTE format($sql$
            CREATE OR REPLACE FUNCTION viewed_%s(p_pass text, %s) RETURNS %s
            LANGUAGE plpgsql %s SECURITY DEFINER %s AS $body$
            BEGIN
                PERFORM set_config('ontomind_private.view_pass', coalesce(nullif(p_pass, ''), 'none'), true);
                %s FROM %s;
                PERFORM set_config('ontomind_private.view_pass', '', true);
            END
            $body$ $sql$,
            v.proname,
            concat(v.arguments, CASE WHEN v.outputs IS NULL AND NOT v.proretset THEN ', OUT result ' || v.result END),
            v.result, CASE v.provolatile WHEN 's' THEN 'STABLE' END, 'ROWS ' || nullif(v.prorows, 0),
            CASE WHEN v.proretset THEN 'RETURN QUERY SELECT *'
                 ELSE 'SELECT * INTO ' || coalesce(v.outputs, 'result') END, v.call);
    END LOOP;
END
$$;

-- An integer or a uuid is the name of an individual too.
--
-- A quoted array fits text[] no better than bigint[], so such a call would now be ambiguous. To lose that tie, the new
-- forms take their class or property as this domain, to which PostgreSQL prefers text.
DO $$ BEGIN IF to_regtype('ontomind.name_text') IS NULL THEN
    CREATE DOMAIN ontomind.name_text AS text;
END IF; END $$;

DO $$
DECLARE
    v record;
BEGIN
    FOR v IN
        SELECT o.type AS kind, format('%s.%s', n.nspname, proname) AS name, provolatile,
               pg_get_function_result(p.oid) AS result, obj_description(p.oid, 'pg_proc') AS comment, form.*
        FROM pg_proc p
        JOIN pg_namespace n ON n.oid = pronamespace
        CROSS JOIN pg_identify_object('pg_proc'::regclass, p.oid, 0) o
        CROSS JOIN unnest('{bigint,uuid}'::text[]) key_type
        CROSS JOIN LATERAL (
            SELECT regexp_replace(
                       regexp_replace(pg_get_function_arguments(p.oid), ' text', ' ' || key_type),
                       '(\[\].* (?:class|property)) text', '\1 ontomind.name_text') AS arguments,
                   string_agg(concat('$', place, CASE WHEN type::text !~ '^any' THEN '::pg_catalog.' || type END), ', '
                              ORDER BY place) AS passed
            FROM unnest(proargtypes::oid[]::regtype[]) WITH ORDINALITY AS a (type, place)) form
        WHERE proargtypes[0] IN ('text'::regtype, 'text[]'::regtype)
          AND o.identity <> ALL (current_setting('ontomind_private.not_ours')::text[])
          AND CASE n.nspname
              WHEN 'ontomind' THEN proname IN ('id_of', 'individual')
              ELSE n.nspname IN ('abox_add', 'abox_del', 'abox_qry')
                   AND proargnames[1] IN ('i', 's', 'individual', 'individuals', 'subject', 'subjects') END
    LOOP
        EXECUTE format('CREATE OR REPLACE %s %s(%s) %s LANGUAGE sql %s AS %L; COMMENT ON %1$s %2$s(%7$s) IS %8$L',
            v.kind, v.name, v.arguments, 'RETURNS ' || v.result, CASE v.provolatile WHEN 's' THEN 'STABLE' END,
            format(CASE v.kind WHEN 'procedure' THEN 'CALL %s(%s)' ELSE 'SELECT * FROM %s(%s)' END, v.name, v.passed),
            regexp_replace(v.arguments, ' DEFAULT NULL::\w+', '', 'g'),
            v.comment || ' An integer or a uuid is a bare word.');
    END LOOP;

    -- Two or more only: a form for one argument would make one_of(VARIADIC '{a,b}') ambiguous.
    FOR v IN SELECT unnest('{bigint,uuid}'::text[]) AS key_type LOOP
        EXECUTE format($sql$
            CREATE OR REPLACE FUNCTION ontomind.one_of(first %1$s, VARIADIC rest %1$s[]) RETURNS text
            LANGUAGE sql STABLE RETURN ontomind.one_of(VARIADIC (first || rest)::text[]);
            COMMENT ON FUNCTION ontomind.one_of(%1$s, %1$s[]) IS 'The class of just these individuals, by bare words.'
        $sql$, v.key_type);
    END LOOP;
END
$$;

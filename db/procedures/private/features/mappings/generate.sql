-- The objects of one mapping. Its author creates and owns them, so its expressions have the author's rights.
--
--     rows_N    a view of the values that the table gives; all triggers depend on it
--     values_N  the same for one row
--     scan_N    reads the view for the reasoner
--     note_N    the row trigger
--
-- The expressions are stored parsed. So they follow a rename, and PostgreSQL refuses to drop what they use.

CREATE OR REPLACE FUNCTION values_sql(p_mapping mapping, p_from text, p_more_columns text DEFAULT '') RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    SELECT * FROM (SELECT (%s
    )::pg_catalog.text AS subject, (%s
    )::pg_catalog.text AS object%s FROM %s WHERE (%s
    )) given WHERE subject IS NOT NULL AND object IS NOT NULL$sql$,
    (p_mapping).subject, coalesce((p_mapping).object, $$''$$), p_more_columns, p_from,
    coalesce((p_mapping).condition, 'true'));

-- Always true; it is there so that dropping the view drops the trigger.
CREATE OR REPLACE FUNCTION tie_to_view(p_mapping bigint) RETURNS text LANGUAGE sql STABLE
RETURN format('%L::pg_catalog.regclass IS NOT NULL', generated_name('rows', p_mapping));

CREATE OR REPLACE FUNCTION view_sql(p_mapping mapping, p_more_columns text DEFAULT '') RETURNS text LANGUAGE sql STABLE
RETURN format('CREATE OR REPLACE VIEW %s AS %s', generated_name('rows', (p_mapping).id), values_sql(p_mapping,
    (SELECT CASE relkind WHEN 'r' THEN 'ONLY ' ELSE '' END FROM pg_class WHERE oid = (p_mapping).relation)
        || (p_mapping).relation::text,
    p_more_columns));

-- It takes the columns one by one: a parameter of the row's type would forbid any ALTER TABLE that rewrites.
CREATE OR REPLACE FUNCTION values_function_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT format($sql$
        CREATE FUNCTION %s(%s) RETURNS TABLE (subject pg_catalog.text, object pg_catalog.text) LANGUAGE sql STABLE
        BEGIN ATOMIC %s; END$sql$,
        generated_name('values', (p_mapping).id),
        string_agg(format('"#%s" %s', c.place, a.atttypid::regtype), ', ' ORDER BY c.place),
        values_sql(p_mapping, format('(SELECT %s) %I',
            string_agg(
                concat('$', c.place, ' COLLATE ' || nullif(a.attcollation, 0)::regcollation::text,
                       ' AS ', c.name), ', '),
            (SELECT relname FROM pg_class WHERE oid = (p_mapping).relation))))
    FROM unnest(mapped_columns(p_mapping)) WITH ORDINALITY c (name, place)
    JOIN pg_attribute a ON a.attrelid = (p_mapping).relation AND a.attname::text = (parse_ident(c.name))[1]);

-- p_path is the author's search path, for the author's own functions.
CREATE OR REPLACE FUNCTION routines_sql(p_mapping mapping, p_path name[]) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Whatever decides how a value is written as text.
    v_settings text := format($sql$
        SET search_path = pg_catalog, %s SET TimeZone = 'UTC' SET DateStyle = 'ISO, YMD' SET IntervalStyle = 'iso_8601'
        SET extra_float_digits = 1 SET bytea_output = 'hex'
        SET lc_monetary = 'C' SET lc_numeric = 'C' SET lc_time = 'C'$sql$,
        each_formatted('%I',
            ARRAY(SELECT schema::text FROM unnest(p_path) schema WHERE schema !~ '^pg_') || 'pg_temp'::text));
    v_columns text[] := mapped_columns(p_mapping);
BEGIN
    RETURN format($sql$
        %1$s;
        %2$s;

        CREATE FUNCTION %4$s(pg_catalog.text) RETURNS SETOF ontomind_private.mapped_row
        LANGUAGE sql STABLE SECURITY DEFINER %6$s
        SET row_security = off SET enable_seqscan = on AS $scan$
            SELECT subject, object, NULL::pg_catalog.text FROM %3$s WHERE $1 IS NULL
            UNION ALL
            SELECT subject, object, ontomind_private.author_row_label(relation, place)
            FROM (SELECT DISTINCT ON (object) * FROM %3$s WHERE subject = $1) found
        $scan$;

        CREATE FUNCTION %5$s() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER %6$s
        SET enable_seqscan = off SET jit = off AS %7$L;
        CREATE TRIGGER %8$I AFTER INSERT OR DELETE ON %9$s FOR EACH ROW WHEN (%10$s) EXECUTE FUNCTION %5$s()
    $sql$,
        view_sql(p_mapping, ', tableoid AS relation, ctid AS place'), values_function_sql(p_mapping),
        generated_name('rows', p_mapping.id), generated_name('scan', p_mapping.id),
        generated_name('note', p_mapping.id),
        v_settings, note_body(p_mapping), trigger_name(p_mapping.id, 'row'),
        p_mapping.relation, tie_to_view(p_mapping.id))
    || CASE WHEN NOT has_any(v_columns) THEN '' ELSE format($sql$;
        CREATE TRIGGER %I AFTER UPDATE ON %s FOR EACH ROW
        WHEN (%s AND pg_catalog.record_image_ne(ROW(%s), ROW(%s))) EXECUTE FUNCTION %s()$sql$,
        trigger_name(p_mapping.id, 'changed_row'), p_mapping.relation, tie_to_view(p_mapping.id),
        each_formatted('OLD.%s', v_columns), each_formatted('NEW.%s', v_columns),
        generated_name('note', p_mapping.id)) END;
END
$$;

-- Partitions inherit row triggers, but each needs statement triggers of its own.
CREATE OR REPLACE FUNCTION statement_triggers_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT coalesce(string_agg(format($sql$
        CREATE TRIGGER %2$I BEFORE INSERT OR DELETE %4$s ON %1$s
            FOR EACH STATEMENT WHEN (%5$s) EXECUTE FUNCTION ontomind_private.before_mapped_statement(%6$s);
        CREATE TRIGGER %3$I AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON %1$s
            FOR EACH STATEMENT WHEN (%5$s) EXECUTE FUNCTION ontomind_private.after_mapped_statement(%6$s);$sql$,
        target, trigger_name((p_mapping).id, 'begin'), trigger_name((p_mapping).id, 'end'),
        -- Any UPDATE of a partitioned table may move a row, which is a DELETE and an INSERT.
        CASE c.relkind WHEN 'p' THEN 'OR UPDATE'
                       ELSE 'OR UPDATE OF ' || each_formatted('%s', mapped_columns(p_mapping)) END,
        tie_to_view((p_mapping).id), (p_mapping).id), ''), '')
    FROM unnest(statement_targets((p_mapping).relation)) target JOIN pg_class c ON c.oid = target
    WHERE c.relkind IN ('r', 'p') AND has_table_privilege(session_role(), c.oid, 'TRIGGER')
      AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = trigger_name((p_mapping).id, 'end')));

-- A partition that was detached keeps its statement triggers, which only its owner can drop.
CREATE OR REPLACE FUNCTION stray_triggers_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT string_agg(format('DROP TRIGGER %I ON %s;', t.tgname, t.tgrelid::regclass), '')
    FROM pg_trigger t JOIN pg_class c ON c.oid = t.tgrelid
    WHERE t.tgname IN (trigger_name((p_mapping).id, 'begin'), trigger_name((p_mapping).id, 'end'))
      AND t.tgrelid <> ALL (statement_targets((p_mapping).relation)::oid[])
      AND pg_has_role(session_role(), c.relowner, 'USAGE'));

-- Default privileges may have opened them to others. Only the reasoner needs to get in.
CREATE OR REPLACE FUNCTION closing_sql(p_mapping bigint) RETURNS text LANGUAGE sql STABLE
RETURN concat(
    (SELECT format('REVOKE ALL ON %s FROM %s;', oid::regclass, others_in(relacl, relowner))
     FROM pg_class WHERE oid = mapping_view(p_mapping) AND others_in(relacl, relowner) IS NOT NULL),
    (SELECT string_agg(format('REVOKE ALL ON FUNCTION %s FROM %s;', p.oid::regprocedure, others), '')
     FROM unnest('{values,scan,note}'::text[]) part, pg_proc p,
          others_in(coalesce(p.proacl, acldefault('f', p.proowner)), p.proowner) others
     WHERE p.oid = to_regproc(generated_name(part, p_mapping)) AND others IS NOT NULL),
    format('GRANT EXECUTE ON FUNCTION %s TO %I', generated_name('scan', p_mapping), current_user));

-- As the owner of the schema, we may drop them whoever made them, and the triggers go along.
CREATE OR REPLACE FUNCTION drop_generated(p_mapping bigint) RETURNS void
LANGUAGE plpgsql SET client_min_messages = warning AS $$
BEGIN
    EXECUTE format('DROP VIEW IF EXISTS %s CASCADE; DROP FUNCTION IF EXISTS %s, %s, %s CASCADE',
        generated_name('rows', p_mapping),
        generated_name('values', p_mapping), generated_name('scan', p_mapping), generated_name('note', p_mapping));
END
$$;

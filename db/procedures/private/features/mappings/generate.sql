-- The objects of one mapping. Its author owns them, so its expressions have the author's rights.
--
--     run_N     makes the others: see author.sql
--     gate_N    calls run_N and scan_N for us, unless the author has our rights
--     rows_N    a view of the values that the table gives; the triggers that note values depend on it
--     values_N  the same for one row
--     scan_N    reads the view for the reasoner; the other triggers depend on it
--     note_N    notes the values that come and go: see note.sql
--
-- The expressions are stored parsed. So they follow a rename, and PostgreSQL refuses to drop what they use.

CREATE OR REPLACE FUNCTION values_sql(p_mapping mapping, p_from text, p_more_columns text DEFAULT '') RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    SELECT * FROM (SELECT (%s
    )::pg_catalog.text AS subject, (%s
    )::pg_catalog.text AS object%s FROM %s WHERE (%s
    )) given WHERE subject IS NOT NULL AND object IS NOT NULL$sql$,
    coalesce(reference_sql((p_mapping).relation, (p_mapping).subject_row), (p_mapping).subject),
    coalesce(reference_sql((p_mapping).relation, (p_mapping).object_row), (p_mapping).object, $$''$$),
    p_more_columns, p_from, coalesce((p_mapping).condition, 'true'));

CREATE OR REPLACE FUNCTION view_sql(p_mapping mapping, p_more_columns text DEFAULT '') RETURNS text LANGUAGE sql STABLE
RETURN format('VIEW %s AS %s', generated_name('rows', (p_mapping).id), values_sql(p_mapping,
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

CREATE OR REPLACE FUNCTION routines_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    CREATE OR REPLACE %1$s;
    %2$s;

    CREATE FUNCTION %4$s(pg_catalog.text) RETURNS SETOF ontomind_private.mapped_row
    LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path FROM CURRENT %6$s
    SET row_security = off SET enable_seqscan = on AS $scan$
    BEGIN
        PERFORM ontomind_private.author_hold_view(%3$L);
        RETURN QUERY
        SELECT subject, object, NULL::pg_catalog.text FROM %3$s WHERE $1 IS NULL
        UNION ALL
        SELECT subject, object, ontomind_private.author_row_label(relation, place)
        FROM (SELECT DISTINCT ON (object) * FROM %3$s WHERE subject = $1) found_row;
    END
    $scan$;

    CREATE FUNCTION %5$s() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT %6$s
    SET enable_seqscan = off SET jit = off AS %7$L;$sql$,
    view_sql(p_mapping, ', tableoid AS relation, ctid AS place'), values_function_sql(p_mapping),
    generated_name('rows', (p_mapping).id), generated_name('scan', (p_mapping).id),
    generated_name('note', (p_mapping).id), text_settings(), note_body(p_mapping));

-- All that have these names, since any author may add an overload.
CREATE OR REPLACE FUNCTION generated_routines(p_mapping bigint, p_parts text[])
RETURNS TABLE (part text, signature text, owner oid, acl aclitem[]) LANGUAGE sql STABLE AS $$
    SELECT part, format('%s(%s)', name, oidvectortypes(p.proargtypes)), p.proowner,
           coalesce(p.proacl, acldefault('f', p.proowner))
    FROM unnest(p_parts) part, generated_name(part, p_mapping) name, pg_proc p
    WHERE p.proname = split_part(name, '.', 2)::name AND p.pronamespace = to_regnamespace(split_part(name, '.', 1))
$$;

-- Default privileges may have opened them to others. Only the reasoner needs to get in.
CREATE OR REPLACE FUNCTION closing_sql(p_mapping bigint, p_parts text[]) RETURNS text LANGUAGE sql STABLE
RETURN concat(
    (SELECT format('REVOKE ALL ON %s FROM %s;', oid::regclass, others_in(relacl, relowner)) FROM pg_class
     WHERE 'rows' = ANY (p_parts) AND oid = mapping_view(p_mapping) AND others_in(relacl, relowner) IS NOT NULL),
    (SELECT string_agg(concat(
                'REVOKE ALL ON ROUTINE ' || signature || ' FROM ' || others_in(acl, owner) || ';',
                CASE WHEN part IN ('run', 'gate', 'scan')
                     THEN format('GRANT EXECUTE ON ROUTINE %s TO %I;', signature, current_user) END), '')
     FROM generated_routines(p_mapping, p_parts) WHERE pg_get_userbyid(owner) = mapping_author(p_mapping)));

CREATE OR REPLACE FUNCTION dropping_sql(p_mapping bigint, p_parts text[]) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT concat('DROP ROUTINE IF EXISTS ' || string_agg(signature, ', ') || ' CASCADE;')
        FROM generated_routines(p_mapping, p_parts));

-- As the owner of the schemas, we may drop them whoever made them, and the triggers go along.
CREATE OR REPLACE FUNCTION drop_generated(p_mapping bigint, p_functions text[] DEFAULT '{values,note,scan,run,gate}')
RETURNS void LANGUAGE plpgsql SET client_min_messages = warning AS $$
BEGIN
    EXECUTE (SELECT concat(string_agg(format('DROP %s %s CASCADE', replace(type, 'composite ', ''), identity), ''))
             FROM to_regclass(generated_name('rows', p_mapping)) taken,
                  pg_identify_object('pg_class'::regclass, taken, 0) WHERE taken IS NOT NULL);
    EXECUTE dropping_sql(p_mapping, p_functions);
END
$$;

-- Makes all but run_N and gate_N anew, for the table as it is now, and stores the mapping.
CREATE OR REPLACE FUNCTION generate_mapping(p_mapping mapping) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM check_mappable(p_mapping.relation, mapping_author(p_mapping.id));
    PERFORM drop_generated(p_mapping.id, '{values,note,scan}');
    PERFORM run_as_author(p_mapping, 'CREATE ' || view_sql(p_mapping));
    PERFORM check_repeatable(mapping_view(p_mapping.id));
    p_mapping.kind := (SELECT kind FROM entity_by_id(p_mapping.predicate));
    IF p_mapping.kind = 'data_property' THEN
        p_mapping.natural_datatype := natural_datatype(object_type(p_mapping));
    ELSIF p_mapping.object IS NOT NULL AND p_mapping.object_row IS NULL THEN
        PERFORM object_type(p_mapping);
    END IF;
    PERFORM run_as_author(p_mapping, routines_sql(p_mapping) || note_triggers_sql(p_mapping)
        || statement_triggers_sql(p_mapping, mapping_author(p_mapping.id)));
    PERFORM run_as_author(p_mapping, closing_sql(p_mapping.id, '{rows,values,scan,note}')
        || replica_triggers_sql(p_mapping, mapping_author(p_mapping.id)));

    p_mapping.relation_name := p_mapping.relation::text;
    p_mapping.partitions := partitions_of(p_mapping.relation);
    p_mapping.columns := mapped_columns(p_mapping);
    p_mapping.paused := false;
    p_mapping.is_from_format_1 := false;
    DELETE FROM mapping WHERE id = p_mapping.id;
    INSERT INTO mapping SELECT p_mapping.*;
END
$$;

-- Found from a view, which is parsed and not run.
CREATE OR REPLACE FUNCTION object_type(p_mapping mapping) RETURNS regtype LANGUAGE plpgsql AS $$
DECLARE
    v_view text := generated_name('object', p_mapping.id);
    v_type pg_type;
BEGIN
    PERFORM run_as_author(p_mapping,
        format(E'CREATE VIEW %s AS SELECT (%s\n) AS object FROM %s', v_view, p_mapping.object, p_mapping.relation));
    SELECT t.* INTO v_type FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
    WHERE a.attrelid = to_regclass(v_view) AND a.attnum = 1;
    EXECUTE format('DROP VIEW %s', v_view);
    IF v_type.typcategory = 'A' THEN
        PERFORM fail('bad_value', 'the object of the mapping is an array',
            p_hint => 'unnest(column) gives a fact for each element.');
    END IF;
    RETURN v_type.oid::regtype;
END
$$;

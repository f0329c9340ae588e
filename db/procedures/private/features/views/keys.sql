-- Key views: the facts of a class or property under the keys of the rows that they are about.
--
-- A row is joined to its individual twice over: by the name that its key gives, and by the key that the name holds. So
-- the planner can start from either end, and reach the other through an index.

-- One end of a fact f. While its table is paused, the keys come from the names alone, so that the table is free.
CREATE OR REPLACE FUNCTION end_join_sql(
    p_kb kb, p_table identified_table, p_id_column text, p_side text, p_label text, OUT columns text, OUT joins text)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_homes text := format('(SELECT iris FROM %I."Namespaces")', p_kb.name);
    v_individual text := p_side || '_individual';
    v_key text[] := current_key(p_table);
    v_types regtype[] := column_types(p_table.relation, v_key);
    v_own text[] := ARRAY(SELECT format('%s.%I', p_side, name) FROM unnest(v_key) name);
    v_name text := name_sql(p_table, v_own, v_types);
    v_read text[] := ARRAY(
        SELECT format('ontomind_private.key_value(ontomind_private.key_part(%s, %L, %s, %L), NULL::%s)',
            format(CASE WHEN p_table.is_iri THEN '%1$s.iri' ELSE
                'CASE WHEN %1$s.name <> %1$s.iri THEN %1$s.name '
                'ELSE ontomind_private.key_word(%1$s.iri, %2$L, %3$s) END'
                END, v_individual, p_table.prefix, v_homes),
            p_table.prefix, place, is_escaped(p_table), format_type(v_types[place], -1))
        FROM generate_series(1, cardinality(v_key)) place);
BEGIN
    IF p_label = '' AND v_key && '{asserted,inferred}' THEN
        PERFORM fail('bad_value',
            format('a key view has columns named asserted and inferred, so it cannot have the key (%s) of %s',
                   columns_text(v_key), p_table.relation),
            p_hint => 'Rename that column, or identify the table by another key.');
    END IF;
    columns := (
        SELECT string_agg(format('%s AS %I', CASE WHEN p_table.paused_as IS NULL THEN own ELSE concat(
            read, '::', format_type(a.atttypid, a.atttypmod),
            ' COLLATE ' || nullif(a.attcollation, 0)::regcollation::text) END, p_label || name), ', ' ORDER BY place)
        FROM unnest(v_key, v_own, v_read) WITH ORDINALITY AS part (name, own, read, place),
             column_named(p_table.relation, name) a);
    joins := format('JOIN %I.a_resource %s ON %2$s.resource_id = f.%s', p_kb.name, v_individual, p_id_column);
    IF p_table.paused_as IS NOT NULL THEN
        joins := joins || format(' AND ROW(%s) IS NOT NULL', array_to_string(v_read, ', '));
        RETURN;
    END IF;
    joins := joins || format(' JOIN %s %s ON (%s) = (%s) AND ', p_table.relation, p_side,
                             array_to_string(v_own, ', '), array_to_string(v_read, ', '))
        || format(CASE WHEN p_table.is_iri THEN '%1$s.iri = %2$s' ELSE $sql$
               %1$s.name = ANY (ontomind_private.key_spellings(%2$s, %3$s))
               AND (%1$s.name <> %1$s.iri OR NOT EXISTS (SELECT FROM %4$I.a_resource WHERE name = %2$s OFFSET 0))
           $sql$ END, v_individual, v_name, v_homes, p_kb.name);
END
$$;

CREATE OR REPLACE FUNCTION keyed_facts_sql(p_kb kb, p_predicate entity, p_tables bigint[]) RETURNS text
LANGUAGE sql STABLE
RETURN (
    SELECT format('SELECT %s%s, f.asserted, f.inferred FROM %s f %s', string_agg(e.columns, ', ' ORDER BY side.place),
        CASE (p_predicate).kind
            WHEN 'data_property' THEN ', f.range AS value, f.datatype, f.lang, f.as_number, f.as_time' END,
        fact_table(p_kb, (p_predicate).kind, (p_predicate).table_name), string_agg(e.joins, ' ' ORDER BY side.place))
    FROM (VALUES (1, 'subject', subject_column((p_predicate).kind)), (2, 'object', 'range')) side (place, name, id),
         identified_by_id(p_tables[side.place]) t,
         end_join_sql(p_kb, t, side.id, side.name,
                     CASE (p_predicate).kind WHEN 'class' THEN '' ELSE side.name || '_' END) e);

CREATE OR REPLACE FUNCTION is_key_view(p_view regclass) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM key_view WHERE view = p_view) AND EXISTS (
    SELECT FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
    WHERE r.ev_class = p_view AND d.refobjid = to_regproc('ontomind_private.key_value'));

-- The statements that make a key view, for the caller to run, so that it is the caller's own.
CREATE OR REPLACE FUNCTION make_view_sql(p_kb kb, p_view text, p_predicate entity, p_tables bigint[]) RETURNS text
LANGUAGE sql STABLE
RETURN format(
    'SELECT ontomind_private.key_view_make(%L, %L, %L); SELECT ontomind_private.key_view_note(%L, %1$L, %5$s, %6$L);',
    p_view, keyed_facts_sql(p_kb, p_predicate, p_tables), is_key_view(view_named(p_view)), (p_kb).name,
    (p_predicate).id, p_tables);

CREATE OR REPLACE FUNCTION key_view_definition(
    p_kb_name text, p_name text, p_predicate text, p_relation regclass, p_object_relation regclass, p_schema name,
    p_barrier boolean)
RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_view pg_catalog.text := qualified_view(p_name, p_schema);
    v_predicate ontomind_private.entity := require_own(
        CASE WHEN p_object_relation IS NULL THEN require_class_or_property(v_kb, p_predicate)
             ELSE require_property(v_kb, p_predicate) END);
    v_tables bigint[] := ARRAY[(require_identified(v_kb, p_relation)).id];
BEGIN
    IF (v_predicate.kind = 'object_property') <> (p_object_relation IS NOT NULL) THEN
        PERFORM fail('bad_value', format('%s is %s, so it %s', clip(v_predicate.name),
            with_article(kind_in_words(ARRAY[v_predicate.kind])),
            CASE WHEN p_object_relation IS NULL THEN 'needs' ELSE 'takes no' END || ' object_relation'));
    ELSIF p_object_relation IS NOT NULL THEN
        v_tables := v_tables || (require_identified(v_kb, p_object_relation)).id;
    END IF;
    IF v_predicate.table_name IS NULL THEN
        v_predicate.table_name := add_own_table(lock_kb(v_kb.name), v_predicate, true);
        PERFORM announce_table(v_kb, v_predicate, 'set up the');
    END IF;
    -- With no statistics, the planner takes a small class for one of thousands, and scans the table.
    PERFORM analyse_quietly(facts) FROM fact_table(v_kb, v_predicate.kind, v_predicate.table_name) facts
    WHERE pg_relation_size(facts) > 0;
    -- Without a barrier, a reader's own function may see every key. With one, a join cannot start from the row.
    RETURN concat(make_view_sql(v_kb, v_view, v_predicate, v_tables),
                  'ALTER VIEW ' || v_view || ' SET (security_barrier = ' || p_barrier::text || ')');
END
$$;

-- Runs as the caller. A view whose columns have changed is made anew, and gets its privileges and options again.
CREATE OR REPLACE FUNCTION key_view_make(p_view text, p_query text, p_exists boolean) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_old pg_catalog.pg_class :=
        (SELECT c FROM pg_catalog.pg_class c WHERE oid = pg_catalog.to_regclass(p_view)::pg_catalog.oid);
    v_head pg_catalog.text :=
        pg_catalog.format('VIEW %s %s AS ', p_view,
                          'WITH (' || pg_catalog.array_to_string(v_old.reloptions, ', ') || ')');
BEGIN
    IF NOT p_exists THEN
        EXECUTE 'CREATE ' || v_head || p_query;
        RETURN;
    END IF;
    EXECUTE 'CREATE OR REPLACE ' || v_head || p_query;
EXCEPTION WHEN invalid_table_definition THEN
    EXECUTE pg_catalog.format('DROP VIEW %1$s; CREATE %2$s; ALTER VIEW %1$s OWNER TO %3$s; %4$s',
        p_view, v_head || p_query,
        v_old.relowner::regrole,
        (SELECT pg_catalog.string_agg(pg_catalog.format('GRANT %s ON %s TO %s %s;', privilege_type, p_view,
                                  coalesce(nullif(grantee, '0')::regrole::text, 'PUBLIC'),
                                  CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END), '')
         FROM pg_catalog.aclexplode(v_old.relacl)));
END
$$;

CREATE OR REPLACE FUNCTION key_view_note(p_kb_name text, p_view text, p_predicate bigint, p_tables bigint[])
RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    PERFORM share_view_routines();
    DELETE FROM key_view WHERE NOT is_key_view(view);
    INSERT INTO key_view
    SELECT c.oid, e.id, p_tables FROM pg_class c, entity_by_id(p_predicate) e
    WHERE c.oid = view_named(p_view) AND pg_has_role(session_role(), c.relowner, 'USAGE') AND e.kb_id = v_kb.id
      AND p_tables <@ ARRAY(SELECT id FROM identified_table WHERE kb_id = v_kb.id)
    ON CONFLICT (view) DO UPDATE SET predicate = excluded.predicate, tables = excluded.tables;
END
$$;

-- The statements that bring the key views on a table into line with it. Each view's owner must run them.
CREATE OR REPLACE FUNCTION remade_views_sql(p_kb kb, p_table bigint) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    v_view record;
    v_sql text := '';
BEGIN
    FOR v_view IN
        SELECT k.*, e AS entity, c.relowner::regrole AS owner
        FROM key_view k JOIN pg_class c ON c.oid = k.view, entity_by_id(k.predicate) e
        WHERE p_table = ANY (k.tables) AND is_key_view(k.view)
    LOOP
        IF pg_has_role(session_role(), v_view.owner, 'USAGE') THEN
            v_sql := v_sql || make_view_sql(p_kb, v_view.view::text, v_view.entity, v_view.tables);
        ELSE
            PERFORM warn(format('the key view %s belongs to %s, and stays as it is', v_view.view, v_view.owner),
                'Its owner must call ontomind.create_key_view again.');
        END IF;
    END LOOP;
    RETURN v_sql;
END
$$;

-- The steps of identify and name_of.

CREATE OR REPLACE FUNCTION check_key(p_relation regclass, p_key text[]) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_missing text := (SELECT min(name) FROM unnest(p_key) name WHERE column_type(p_relation, name) IS NULL);
BEGIN
    PERFORM check_collations(p_relation, p_key);
    IF v_missing IS NOT NULL THEN
        PERFORM fail('unknown_name', format('%s has no column %I', p_relation, clip(v_missing)),
            p_hint => 'Give a key of its own columns, such as key => ''code'' or key => ''hall, spot''.');
    ELSIF (SELECT count(DISTINCT name) FROM unnest(p_key) name) < cardinality(p_key) THEN
        PERFORM fail('bad_value', format('the key of %s has a column twice', p_relation), p_hint => 'Name each once.');
    ELSIF EXISTS (SELECT FROM unique_keys(p_relation) WHERE columns <@ p_key) THEN
        RETURN;
    -- A unique index there must include the columns that it is partitioned by.
    ELSIF pg_partition_root(p_relation) = p_relation
      AND EXISTS (SELECT FROM unique_keys(p_relation) WHERE columns[:cardinality(p_key)] = p_key) THEN
        PERFORM warn(format(
            'nothing keeps (%s) unique across the partitions of %s, and rows that repeat it are one individual',
            columns_text(p_key), p_relation));
    ELSE
        PERFORM fail('bad_value',
            format('(%s) may be repeated in %s, so it cannot tell its rows apart', columns_text(p_key), p_relation),
            p_hint => format('Choose a unique key, or first: ALTER TABLE %s ADD UNIQUE (%s)',
                             p_relation, columns_text(p_key)));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION chosen_key(p_relation regclass, p_key text) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_key text[] := CASE WHEN p_key IS NULL THEN (SELECT columns FROM unique_keys(p_relation) WHERE is_primary)
                         ELSE coalesce(listed_columns(p_key), ARRAY[p_key]) END;
BEGIN
    IF why_unmappable(required(p_relation, 'the table')) IS NOT NULL THEN
        PERFORM fail('not_supported', format('%s cannot be identified: %s', p_relation, why_unmappable(p_relation)),
            p_hint => 'Identify a plain or partitioned table that is logged.');
    ELSIF v_key IS NULL THEN
        PERFORM fail('bad_value', format('%s has no primary key', p_relation),
            p_hint => 'Add one, or name a unique key, as in key => ''code''.');
    END IF;
    RETURN v_key;
END
$$;

-- For the caller to run: whether a row has NULL in the key.
CREATE OR REPLACE FUNCTION null_key_sql(p_kb_name text, p_relation regclass, p_key text) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM require_right(kb_name(p_kb_name), 'ontology');
    RETURN (
        SELECT coalesce('SELECT EXISTS (SELECT FROM ' || p_relation::text || ' WHERE '
                        || string_agg(format('%I IS NULL', attname), ' OR ') || ')', 'SELECT false')
        FROM unnest(chosen_key(p_relation, p_key)) name, column_named(p_relation, name) WHERE NOT attnotnull);
END
$$;

-- Whether some key of p_table could give a name that starts with p_prefix.
CREATE OR REPLACE FUNCTION may_start_with(p_table identified_table, p_prefix text) RETURNS boolean LANGUAGE sql STABLE
RETURN starts_with(p_prefix, (p_table).prefix) AND substr(p_prefix, length((p_table).prefix) + 1) ~ CASE
    WHEN column_type((p_table).relation, (p_table).key[1]) = ANY ('{smallint,integer,bigint}'::regtype[])
        THEN '^-?[0-9]*$|^-?[0-9]+/'
    WHEN column_type((p_table).relation, (p_table).key[1]) = 'uuid'::regtype THEN '^[0-9a-f-]*$|^[0-9a-f-]{36}/'
    ELSE '' END;

CREATE OR REPLACE FUNCTION check_prefix(p_table identified_table, p_is_chosen boolean) RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_other identified_table;
    v_problem text;
BEGIN
    SELECT * INTO v_other FROM identified_table t
    WHERE kb_id = p_table.kb_id AND id <> p_table.id AND NOT (p_is_chosen AND prefix = p_table.prefix)
      AND (may_start_with(t, p_table.prefix) OR may_start_with(p_table, t.prefix))
    ORDER BY id LIMIT 1;
    v_problem := format('with the prefix %L, a row of %s could get the name of a row of %s, whose prefix is %L',
        clip(p_table.prefix), p_table.relation, coalesce(v_other.paused_as, v_other.relation::text),
        clip(v_other.prefix));
    IF FOUND AND p_is_chosen THEN
        PERFORM warn(v_problem);
    ELSIF FOUND THEN
        PERFORM fail('bad_value', v_problem,
            p_hint => 'Choose one with prefix => ''...''. Two tables that are given the same prefix share their '
                      'individuals.');
    END IF;
END
$$;

-- The mappings whose subject or object is no longer named as it was, each as it should be now.
CREATE OR REPLACE FUNCTION outdated_mappings(p_kb kb, p_table identified_table, p_old_key text[]) RETURNS mapping[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_mapping mapping;
    v_old mapping;
    v_outdated mapping[] := '{}'::mapping[];
BEGIN
    FOR v_old IN SELECT * FROM mapping m WHERE kb_id = p_kb.id AND NOT is_lookup(m) ORDER BY id LOOP
        v_mapping := with_current_names(v_old);
        IF mapping_view(v_old.id) IS NOT NULL THEN
            v_mapping.subject := own_key_instead(v_mapping.subject, v_old.subject_row, v_old, p_table, p_old_key);
            v_mapping.object := own_key_instead(v_mapping.object, v_old.object_row, v_old, p_table, p_old_key);
            v_mapping := with_row_references(v_mapping);
        END IF;
        CONTINUE WHEN p_table.id <> ALL (tables_named_by(v_old) || tables_named_by(v_mapping));
        IF mapping_view(v_old.id) IS NULL THEN
            PERFORM fail('in_use', format('%s names rows of %s, and is paused or broken', mapping_text(v_old),
                                          p_table.relation), p_hint => 'Resume or unmap it first.');
        END IF;
        v_outdated := v_outdated || v_mapping;
    END LOOP;
    RETURN v_outdated;
END
$$;

-- What named a table's own row by its old key does so by its new one.
CREATE OR REPLACE FUNCTION own_key_instead(
    p_expression text, p_row row_reference, p_mapping mapping, p_table identified_table, p_old_key text[])
RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN (p_row).table_id = (p_table).id AND (p_row).columns = p_old_key AND (p_row).other_key IS NULL
                 AND (p_table).relation = ANY (with_ancestors((p_mapping).relation))
            THEN columns_text((p_table).key) ELSE p_expression END;

-- Returns the statements that bring the caller's key views along.
CREATE OR REPLACE FUNCTION identify_table(
    p_kb_name text, p_relation regclass, p_key text, p_prefix text, p_remap boolean, p_has_null boolean)
RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
    v_old ontomind_private.identified_table := (
        SELECT t FROM identified_table t WHERE kb_id = v_kb.id AND is_successor(p_relation, relation, paused_as)
        ORDER BY relation = p_relation DESC LIMIT 1);
    v_table ontomind_private.identified_table :=
        ROW(coalesce(v_old.id, nextval('resource_id')), v_kb.id, p_relation, NULL,
        chosen_key(p_relation, p_key), NULL,
        coalesce(p_prefix, (SELECT relname || '/' FROM pg_class WHERE oid = p_relation)), false);
    v_outdated ontomind_private.mapping[];
BEGIN
    PERFORM required(p_remap, 'remap'), check_key(p_relation, v_table.key);
    IF EXISTS (SELECT FROM unnest(acting_roles()) actor, unnest(v_table.key) name
               WHERE has_column_privilege(actor, p_relation, name, 'SELECT') IS NOT TRUE) THEN
        PERFORM fail('not_allowed', format('identifying %s needs the privilege SELECT on its key', p_relation));
    ELSIF p_has_null THEN
        PERFORM fail('bad_value', format('a row of %s has NULL in its key (%s)', p_relation, columns_text(v_table.key)),
            p_hint => 'Give every row a key, or choose another.');
    ELSIF v_old.paused_as IS NOT NULL
      AND EXISTS (SELECT FROM mapping WHERE kb_id = v_kb.id AND relation = v_old.relation) THEN
        PERFORM fail('in_use', format('the mappings of %s are paused', p_relation),
            p_hint => 'Resume or unmap them first.');
    END IF;
    v_table.is_primary := EXISTS (SELECT FROM unique_keys(p_relation) WHERE is_primary AND columns = v_table.key);
    IF (SELECT word IS NULL FROM read_name(v_kb, p_prefix, 'prefix') WHERE p_prefix LIKE '%:%') THEN
        v_table.prefix := (read_name(v_kb, p_prefix, 'prefix')).iri;
        v_table.is_iri := true;
    END IF;
    IF (v_table.key, v_table.prefix) = (v_old.key, v_old.prefix) AND v_old.paused_as IS NULL THEN
        PERFORM say(format('%s is identified already; nothing changed', p_relation));
        RETURN '';
    END IF;

    PERFORM forget_dropped_tables(v_kb);
    PERFORM check_prefix(v_table, p_prefix IS NOT NULL);
    DELETE FROM identified_table WHERE id = v_table.id;
    INSERT INTO identified_table SELECT v_table.*;
    v_outdated := outdated_mappings(v_kb, v_table, v_old.key);
    IF has_any(v_outdated) AND NOT p_remap THEN
        PERFORM fail('in_use',
            format('the rows of %s have other names already, from %s', p_relation, mappings_text(v_outdated)),
            p_hint => 'With remap => true, those mappings use the new names, and their facts move.');
    END IF;
    PERFORM say(format('each row of %s is now the individual %s<%s>', p_relation, clip(v_table.prefix),
                       array_to_string(v_table.key, '>/<')));
    IF has_any(v_outdated) THEN
        PERFORM restart_mappings(v_kb, v_outdated, 'remapped', v_table.id);
    END IF;
    RETURN remade_views_sql(v_kb, v_table.id);
END
$$;

CREATE OR REPLACE FUNCTION forget_dropped_tables(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM identified_table t
    WHERE kb_id = p_kb.id AND paused_as IS NULL AND NOT EXISTS (SELECT FROM pg_class WHERE oid = t.relation)
      AND NOT EXISTS (SELECT FROM mapping m WHERE m.kb_id = p_kb.id AND t.id = ANY (tables_named_by(m)));
END
$$;

-- For the caller to run on the parts of a key, since a cast to the key's type may be the user's own code.
CREATE OR REPLACE FUNCTION row_name_sql(p_kb_name text, p_relation regclass, OUT query text, OUT parts integer)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_table ontomind_private.identified_table := require_identified(open_kb(p_kb_name), p_relation);
    v_types pg_catalog.regtype[] := column_types(v_table.relation, current_key(v_table));
BEGIN
    parts := cardinality(v_types);
    query := 'SELECT ' || name_sql(v_table,
        ARRAY(SELECT format('($1[%s]::%s)', place, format_type(v_types[place], -1))
              FROM generate_series(1, parts) place), v_types);
END
$$;

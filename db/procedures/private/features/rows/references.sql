-- Finds the identified table whose rows some columns name.

CREATE OR REPLACE FUNCTION identified_by_id(p_id bigint) RETURNS SETOF identified_table LANGUAGE sql STABLE AS $$
    SELECT * FROM identified_table WHERE id = p_id OFFSET 0
$$;

-- A partition is identified with its table. No rows if it is not.
CREATE OR REPLACE FUNCTION identified(p_kb bigint, p_relation regclass) RETURNS SETOF identified_table
LANGUAGE sql STABLE AS $$
    SELECT t.* FROM unnest(with_ancestors(p_relation)) WITH ORDINALITY AS above (relation, place)
    JOIN identified_table t ON t.kb_id = p_kb AND t.relation = above.relation
    ORDER BY above.place LIMIT 1
$$;

CREATE OR REPLACE FUNCTION require_identified(p_kb kb, p_relation regclass) RETURNS identified_table
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table identified_table;
BEGIN
    SELECT * INTO v_table FROM identified(p_kb.id, required(p_relation, 'the table'));
    IF NOT FOUND THEN
        PERFORM fail('unknown_name',
            format('the rows of %s are not individuals of the knowledge base %s', p_relation, p_kb.name),
            p_hint => format('CALL ontomind.identify(%L) makes them so.', p_relation));
    END IF;
    RETURN v_table;
END
$$;

-- Under the names that its columns have now.
CREATE OR REPLACE FUNCTION current_key(p_table identified_table) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_key text[] := (SELECT columns FROM unique_keys(p_table.relation)
                     WHERE is_primary AND p_table.is_primary AND cardinality(columns) = cardinality(p_table.key));
BEGIN
    IF NOT EXISTS (SELECT FROM unnest(p_table.key) name WHERE column_type(p_table.relation, name) IS NULL) THEN
        -- Unless the primary key was renamed, and some other column has taken its name.
        v_key := CASE WHEN coalesce(v_key = p_table.key, true)
                        OR EXISTS (SELECT FROM unique_keys(p_table.relation) WHERE columns <@ p_table.key)
                      THEN p_table.key END;
    END IF;
    IF v_key IS NULL THEN
        PERFORM fail('unknown_name',
            format('%s no longer has the key (%s) that names its rows', p_table.relation, columns_text(p_table.key)),
            p_hint => 'Identify it again, with remap => true.');
    END IF;
    RETURN v_key;
END
$$;

CREATE OR REPLACE FUNCTION column_types(p_relation regclass, p_columns text[]) RETURNS regtype[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT column_type(p_relation, name) FROM unnest(p_columns) name);

-- The row that a subject or object names; NULL if it is a plain value. The table's own key comes first, and then the
-- nearest identified table that foreign keys lead to.
CREATE OR REPLACE FUNCTION row_named_by(p_kb bigint, p_relation regclass, p_expression text) RETURNS row_reference
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_columns text[] := listed_columns(p_expression);
    v_found record;
    v_row row_reference;
    v_nearest record;
BEGIN
    FOR v_found IN
        SELECT t.id, t.relation, t.prefix, current_key(t) AS key, r.columns, r.steps
        FROM referenced_keys(p_relation, v_columns) r, identified(p_kb, r.relation) t
        WHERE v_columns IS NOT NULL AND (r.steps > 0 OR is_same_set(current_key(t), r.columns))
        ORDER BY r.steps, t.id
    LOOP
        IF v_row.table_id IS NULL THEN
            v_nearest := v_found;
            PERFORM check_collations(r.relation, r.columns) FROM referenced_keys(p_relation, v_columns) r
            WHERE r.steps BETWEEN 1 AND v_found.steps;
            v_row := CASE WHEN is_same_set(v_found.key, v_found.columns)
                THEN ROW(v_found.id, ARRAY(SELECT v_columns[array_position(v_found.columns, name)]
                                           FROM unnest(v_found.key) name), NULL)::row_reference
                ELSE ROW(v_found.id, v_columns, v_found.columns)::row_reference END;
        ELSIF v_found.steps = v_nearest.steps AND v_found.prefix <> v_nearest.prefix THEN
            PERFORM fail('ambiguous_name',
                format('(%s) of %s refers to both %s and %s', columns_text(v_columns), p_relation,
                       v_nearest.relation, v_found.relation),
                p_hint => 'Write the name out as an expression, such as ''usr/'' || id.');
        END IF;
    END LOOP;
    RETURN v_row;
END
$$;

-- Whether a plain value of the mapping would name a row if the mapping were made now.
CREATE OR REPLACE FUNCTION misses_foreign_key(p_mapping mapping) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM plain_names(with_current_names(p_mapping)) expression,
                    referenced_keys(p_mapping.relation, listed_columns(expression)) r,
                    identified(p_mapping.kb_id, r.relation)
        WHERE r.steps > 0);
END
$$;

-- What a row of p_relation gives for the reference: a name, or the values to look one up by.
CREATE OR REPLACE FUNCTION reference_sql(p_relation regclass, p_row row_reference) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table identified_table := (SELECT t FROM identified_by_id(p_row.table_id) t);
    v_values text[] := ARRAY(SELECT quote_ident(name) FROM unnest(p_row.columns) name);
    v_types regtype[] := column_types(p_relation, p_row.columns);
BEGIN
    IF v_table.id IS NULL THEN
        RETURN NULL;
    END IF;
    -- A foreign key may have another type than its key, which decides. While paused, that table may be missing.
    v_types := ARRAY(
        SELECT coalesce(referenced, own)
        FROM unnest(column_types(v_table.relation, coalesce(p_row.other_key, v_table.key)), v_types)
             AS t (referenced, own));
    IF p_row.other_key IS NOT NULL THEN
        v_table.prefix := '';
        v_table.is_iri := false;
    ELSIF v_table.relation = ANY (with_ancestors(p_relation)) AND p_row.columns = v_table.key AND EXISTS (
        SELECT FROM unnest(p_row.columns) name, column_named(p_relation, name) WHERE NOT attnotnull)
    THEN
        RETURN format('ontomind_private.author_named(%s, %L)', name_sql(v_table, v_values, v_types), p_relation);
    END IF;
    RETURN name_sql(v_table, v_values, v_types);
END
$$;

-- "the row (id)=(7) of shop.usr", if the mapping's subject is its own row. That needs no scan.
CREATE OR REPLACE FUNCTION own_row_in_words(p_mapping mapping, p_name text) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT format('the row (%s)=(%s) of %s', columns_text(t.key),
                  clip((SELECT string_agg(key_part(p_name, t.prefix, place, is_escaped(t)), ', ')
                        FROM generate_series(1, cardinality(t.key)) place)), mapped_table(p_mapping))
    FROM identified_by_id(((p_mapping).subject_row).table_id) t
    WHERE ((p_mapping).subject_row).columns = t.key AND t.relation = ANY (with_ancestors((p_mapping).relation)));

-- The table whose numeric key an expression is, or refers to. NULL for any other expression.
CREATE OR REPLACE FUNCTION numbered_table(p_relation regclass, p_expression text) RETURNS regclass LANGUAGE sql STABLE
RETURN (
    SELECT coalesce(pg_partition_root(r.relation), r.relation)
    FROM listed_columns(regexp_replace(p_expression, '\s*::\s*(text|varchar)\s*$', '', 'i')) own (columns),
         referenced_keys(p_relation, own.columns) r
    WHERE cardinality(own.columns) = 1
      AND column_type(p_relation, own.columns[1]) = ANY ('{smallint,integer,bigint,numeric}'::regtype[])
      AND EXISTS (SELECT FROM unique_keys(r.relation) k
                  WHERE k.columns = r.columns OR (k.columns[1] = r.columns[1] AND pg_partition_root(r.relation) > 0))
    ORDER BY r.steps DESC LIMIT 1);

-- The expressions that name individuals, but no row.
CREATE OR REPLACE FUNCTION plain_names(p_mapping mapping) RETURNS SETOF text LANGUAGE sql STABLE AS $$
    SELECT (p_mapping).subject WHERE (p_mapping).subject_row IS NULL
    UNION
    SELECT (p_mapping).object FROM entity_by_id((p_mapping).predicate)
    WHERE kind = 'object_property' AND (p_mapping).object_row IS NULL
$$;

CREATE OR REPLACE FUNCTION numbered_tables(p_mapping mapping) RETURNS SETOF regclass LANGUAGE sql STABLE AS $$
    SELECT numbered
    FROM plain_names(p_mapping) expression, numbered_table((p_mapping).relation, expression) numbered
    WHERE numbered IS NOT NULL AND mapping_view((p_mapping).id) IS NOT NULL
$$;

CREATE OR REPLACE FUNCTION warn_of_meeting_keys(p_mapping mapping) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_pair record;
BEGIN
    SELECT own, other INTO v_pair
    FROM numbered_tables(p_mapping) own, mapping m, numbered_tables(m) other
    WHERE m.kb_id = p_mapping.kb_id AND other <> own
    ORDER BY m.id LIMIT 1;
    IF FOUND THEN
        PERFORM warn(format('the numeric keys of %s and %s are both used as names, so row 2 of the one is the same '
            'individual as row 2 of the other', v_pair.own, v_pair.other),
            format('CALL ontomind.identify(%L, remap => true), and likewise for %s, keeps them apart.',
                   v_pair.own, v_pair.other));
    END IF;
END
$$;

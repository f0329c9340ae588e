-- Reads a mapped table, through its author's function.

CREATE OR REPLACE FUNCTION cells_digest(p_subject text, p_object text) RETURNS uuid LANGUAGE sql STABLE
RETURN text_digest(length(p_subject)::text || ' ' || p_subject || p_object);

-- Must come before the snapshot of a scan, to which a table that was truncated or rewritten since would look empty.
-- These two functions keep their locks, and unlike LOCK they need no privilege.
CREATE OR REPLACE FUNCTION hold_mapped_tables(p_mappings bigint[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_get_viewdef(mapping_view(id)) FROM unnest(p_mappings) id;
    PERFORM FROM unnest(p_mappings) wanted, mapping_by_id(wanted) m, pg_partition_tree(m.relation);
END
$$;

-- How the table differs from what has been counted of it.
CREATE OR REPLACE FUNCTION uncounted_rows(p_mapping mapping) RETURNS SETOF row_tally LANGUAGE sql STABLE AS $$
    SELECT (p_mapping).id, digest, min(subject), min(object), sum(change)::bigint
    FROM (SELECT cells_digest(subject, object), subject, object, 1 FROM mapped_rows(p_mapping)
          -- An empty table needs no scan, so TRUNCATE works even if the author may no longer read it.
          WHERE (SELECT relkind = 'p' OR pg_relation_size(oid) > 0 FROM pg_class WHERE oid = (p_mapping).relation)
          UNION ALL
          SELECT digest, subject_text, NULL, -row_count FROM mapped_fact
          WHERE mapping_id = (p_mapping).id) either (digest, subject, object, change)
    GROUP BY digest
    HAVING sum(change) <> 0
$$;

-- "(item_id)=(7)", as PostgreSQL names a row in its own errors. NULL if the author may not read the key.
CREATE OR REPLACE FUNCTION author_row_label(p_relation oid, p_place tid) RETURNS text LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    v_table pg_catalog.regclass :=
        CASE WHEN has_table_privilege(p_relation, 'SELECT') THEN p_relation ELSE pg_partition_root(p_relation) END;
    v_key pg_catalog.text := (
        SELECT string_agg(quote_ident(a.attname), ', ' ORDER BY array_position(k.conkey, a.attnum))
        FROM pg_constraint k JOIN pg_attribute a ON a.attrelid = k.conrelid AND a.attnum = ANY (k.conkey)
        WHERE k.conrelid = p_relation AND k.contype = 'p');
    v_label pg_catalog.text;
BEGIN
    IF v_key IS NOT NULL AND has_table_privilege(v_table, 'SELECT') THEN
        EXECUTE format(
            $sql$SELECT '(' || $3 || ')=(' || concat_ws(', ', %s) || ')' FROM %s WHERE tableoid = $1 AND ctid = $2$sql$,
            v_key, v_table)
        INTO v_label USING p_relation, p_place, v_key;
    END IF;
    RETURN v_label;
END
$$;

-- "the row (item_id)=(7) of shop.item"; NULL if no mapping gives the fact. Finding the row may take a scan.
CREATE OR REPLACE FUNCTION origin_in_words(p_fact fact, p_find_row boolean) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_mapping mapping;
    v_counted mapped_fact;
    v_label text;
BEGIN
    SELECT * INTO v_mapping FROM mappings_behind(p_fact) LIMIT 1;
    IF NOT FOUND THEN
        RETURN NULL;
    END IF;
    SELECT * INTO v_counted FROM counts_of(p_fact.subject, p_fact.object) WHERE mapping_id = v_mapping.id LIMIT 1;
    IF own_row_in_words(v_mapping, v_counted.subject_text) IS NOT NULL THEN
        RETURN own_row_in_words(v_mapping, v_counted.subject_text);
    ELSIF p_find_row AND mapping_view(v_mapping.id) IS NOT NULL THEN
        BEGIN
            SELECT label INTO v_label FROM mapped_rows(v_mapping, v_counted.subject_text)
            WHERE cells_digest(subject, object) = v_counted.digest;
        EXCEPTION WHEN insufficient_privilege THEN
            v_label := NULL;
        END;
    END IF;
    RETURN coalesce(
        'the row ' || clip(v_label) || ' of ' || mapped_table(v_mapping),
        format('the row of %s with %s = %L',
               mapped_table(v_mapping), clip(v_mapping.subject), clip(v_counted.subject_text)));
END
$$;

-- For verify(). What waits to be taken in, or is set aside, is no problem.
CREATE OR REPLACE FUNCTION mapping_problems(p_kb kb) RETURNS TABLE (fact text, problem text)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_mapping mapping;
    v_state text;
    v_notes note[] := waiting_notes(p_kb);
BEGIN
    FOR v_mapping IN SELECT * FROM mapping WHERE kb_id = p_kb.id ORDER BY id LOOP
        v_state := mapping_state(v_mapping);
        RETURN QUERY
        SELECT mapping_text(v_mapping), state_in_words(v_mapping) WHERE v_state NOT IN ('live', 'partitions changed');
        CONTINUE WHEN mapping_view(v_mapping.id) IS NULL
            OR EXISTS (SELECT FROM unnest(v_notes) WHERE mapping_id = v_mapping.id AND subjects IS NULL);
        BEGIN
            RETURN QUERY
            SELECT format('%s, for %L', mapping_text(v_mapping), clip(t.subject)),
                   format('%s %s; ontomind.refresh_mappings corrects that', counted(abs(t.change), 'row'),
                          CASE WHEN t.change > 0 THEN 'came unnoticed' ELSE 'went unnoticed' END)
            FROM (SELECT min(subject) AS subject, sum(change)::bigint AS change
                  FROM (SELECT mapping_id, digest, subject, change FROM uncounted_rows(v_mapping)
                        UNION ALL
                        SELECT mapping_id, digest, subject, -change FROM net_tallies(v_notes)
                        UNION ALL
                        SELECT mapping_id, digest, subject, -change FROM refused_tally WHERE kb_id = p_kb.id) either
                  WHERE mapping_id = v_mapping.id GROUP BY digest HAVING sum(change) <> 0) t
            ORDER BY t.subject;
        EXCEPTION WHEN insufficient_privilege THEN
            RETURN QUERY SELECT mapping_text(v_mapping), SQLERRM;
        END;
    END LOOP;
END
$$;

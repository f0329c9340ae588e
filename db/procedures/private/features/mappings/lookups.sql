-- For a foreign key that refers to other columns than those that name a table's rows, as to grp (id) when a group is
-- named by its code. The mapping then notes the foreign key's value, and the name is looked up.
--
-- A lookup is a mapping of that other table with no class or property. Its subject is a row's name, and its object the
-- value that refers to the row. It is counted like any other, under ids that find it by that value. A fact whose row is
-- not there yet, as under a deferred foreign key, is counted under the ids 0 until it comes.

CREATE OR REPLACE FUNCTION lookup_hash(p_value text) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN hashtextextended(p_value COLLATE "C", 0);

CREATE OR REPLACE FUNCTION needs_lookup(p_mapping mapping) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN NOT is_lookup(p_mapping)
   AND coalesce(((p_mapping).subject_row).other_key, ((p_mapping).object_row).other_key) IS NOT NULL;

CREATE OR REPLACE FUNCTION lookup_for(p_kb bigint, p_row row_reference) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT id FROM mapping m
            WHERE kb_id = p_kb AND is_lookup(m)
              AND ((object_row).table_id, (object_row).other_key) = (p_row.table_id, p_row.other_key));
END
$$;

-- NULL for each that finds no row.
CREATE OR REPLACE FUNCTION looked_up(p_kb kb, p_row row_reference, p_values text[]) RETURNS text[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_lookup bigint := CASE WHEN p_row.other_key IS NOT NULL THEN lookup_for(p_kb.id, p_row) END;
BEGIN
    IF p_row.other_key IS NULL THEN
        RETURN p_values;
    END IF;
    RETURN ARRAY(
        SELECT (SELECT min(subject_text) FROM counts_of(-v_lookup, lookup_hash(value)) WHERE object_text = value)
        FROM unnest(p_values) value);
END
$$;

-- Makes the lookups that the mapping lacks, as its author, and returns their ids.
CREATE OR REPLACE FUNCTION add_lookups(p_mapping mapping) RETURNS SETOF bigint LANGUAGE plpgsql AS $$
DECLARE
    v_row row_reference;
    v_table identified_table;
    v_lookup mapping;
BEGIN
    FOREACH v_row IN ARRAY ARRAY[p_mapping.subject_row, p_mapping.object_row] LOOP
        CONTINUE WHEN v_row.other_key IS NULL OR lookup_for(p_mapping.kb_id, v_row) IS NOT NULL;
        SELECT * INTO v_table FROM identified_by_id(v_row.table_id);
        v_lookup.id := nextval('resource_id');
        v_lookup.kb_id := p_mapping.kb_id;
        v_lookup.predicate := 0;
        v_lookup.relation := v_table.relation;
        v_lookup.iri := false;
        v_lookup.subject := columns_text(current_key(v_table));
        v_lookup.object := columns_text(v_row.other_key);
        v_lookup.subject_row := ROW(v_table.id, current_key(v_table), NULL)::row_reference;
        v_lookup.object_row := ROW(v_table.id, v_row.other_key, v_row.other_key)::row_reference;
        PERFORM run_as_author(p_mapping, runner_sql(v_lookup.id, author_path(p_mapping.id)));
        PERFORM generate_mapping(v_lookup);
        RETURN NEXT v_lookup.id;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION unused_lookups(p_kb bigint, p_leaving bigint[]) RETURNS bigint[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT id FROM mapping m WHERE kb_id = p_kb AND is_lookup(m)
    EXCEPT
    SELECT lookup_for(p_kb, a_row) FROM mapping m, LATERAL (VALUES (m.subject_row), (m.object_row)) r (a_row)
    WHERE kb_id = p_kb AND needs_lookup(m) AND id <> ALL (p_leaving));

-- Counts the lookups among the tallies. Returns the counts that may now mean other rows.
CREATE OR REPLACE FUNCTION recount_lookups(p_kb kb, p_tallies row_tally[]) RETURNS mapped_fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id);
    v_gone mapped_fact[];
BEGIN
    v_gone := ARRAY(SELECT f FROM unnest(p_tallies) t, counts_by_digest(t.mapping_id, t.digest) f WHERE t.change < 0);
    PERFORM count_fewer(p_tallies);
    INSERT INTO mapped_fact
    SELECT mapping_id, digest, -mapping_id, lookup_hash(object), change, subject, object FROM unnest(p_tallies)
    WHERE change > 0
    ON CONFLICT (digest, mapping_id, share) DO UPDATE SET row_count = mapped_fact.row_count + excluded.row_count;
    RETURN ARRAY(
        SELECT ROW(f.*)::mapped_fact
        FROM (SELECT * FROM counts_of(0, 0)
              UNION
              SELECT f.*
              FROM unnest(v_gone) g, mapping_by_id(g.mapping_id) m,
                   individual_by_iri(p_kb.id, (cell_iris(p_kb, v_homes, m, m.subject_row, ARRAY[g.subject_text]))[1]) i,
                   counts_about(p_kb, i.id) f) f,
             mapping_by_id(f.mapping_id) m
        WHERE m.kb_id = p_kb.id AND needs_lookup(m));
END
$$;

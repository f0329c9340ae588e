-- What the catalog says about a mapping.

CREATE OR REPLACE FUNCTION counts_of(p_subject bigint, p_object bigint) RETURNS SETOF mapped_fact
LANGUAGE sql STABLE AS $$
    SELECT * FROM mapped_fact WHERE subject = p_subject AND object = p_object OFFSET 0
$$;

CREATE OR REPLACE FUNCTION generated_name(p_part text, p_mapping bigint) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'ontomind_mapping.' || p_part || '_' || p_mapping::text;

-- NULL once the table, or a column or function that the mapping uses, has been dropped with CASCADE.
CREATE OR REPLACE FUNCTION mapping_view(p_mapping bigint) RETURNS regclass LANGUAGE sql STABLE
RETURN to_regclass(generated_name('rows', p_mapping));

CREATE OR REPLACE FUNCTION mapping_author(p_mapping bigint) RETURNS name LANGUAGE sql STABLE
RETURN (SELECT pg_get_userbyid(relowner) FROM pg_class WHERE oid = mapping_view(p_mapping));

CREATE OR REPLACE FUNCTION mapped_table(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN mapping_view((p_mapping).id) IS NULL THEN (p_mapping).relation_name
            ELSE (p_mapping).relation::text END;

CREATE OR REPLACE FUNCTION mapping_text(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format('the mapping of %s from %s',
    (SELECT clip(name) FROM entity WHERE id = (p_mapping).predicate), mapped_table(p_mapping));

-- From the catalog, since pg_partition_tree would lock them.
CREATE OR REPLACE FUNCTION partitions_of(p_relation regclass) RETURNS regclass[] LANGUAGE sql STABLE AS $$
    WITH RECURSIVE below (id) AS (
        SELECT p_relation::oid
        UNION
        SELECT i.inhrelid
        FROM below b JOIN pg_inherits i ON i.inhparent = b.id
        JOIN pg_class c ON c.oid = i.inhrelid AND c.relispartition
    )
    SELECT ARRAY(SELECT id::regclass FROM below ORDER BY id::regclass::text COLLATE "C")
$$;

-- The tables that a statement can name to write the rows of this one.
CREATE OR REPLACE FUNCTION statement_targets(p_relation regclass) RETURNS regclass[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT unnest(partitions_of(p_relation)) UNION SELECT relid FROM pg_partition_ancestors(p_relation));

-- Sorts before the usual names, so that the user's AFTER triggers see the inferences.
CREATE OR REPLACE FUNCTION trigger_name(p_mapping bigint, p_job text) RETURNS name LANGUAGE sql IMMUTABLE
RETURN ('_ontomind_' || p_mapping::text || '_' || p_job)::name;

-- NULL if it can be mapped.
CREATE OR REPLACE FUNCTION why_unmappable(p_relation regclass) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT CASE
        WHEN relkind NOT IN ('r', 'p') THEN 'only a table has rows that triggers can follow'
        WHEN relpersistence <> 'p' THEN 'a temporary or unlogged table can lose its rows without a word'
        WHEN relkind = 'r' AND NOT relispartition
             AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhparent, inhrelid))
            THEN 'partitions are followed, but table inheritance is not'
        WHEN relnamespace = to_regnamespace('ontomind_private')
          OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = '~ontomind_begin')
            THEN 'it belongs to the reasoner' END
    FROM pg_class c WHERE oid = p_relation);

CREATE OR REPLACE FUNCTION mapping_state(p_mapping mapping) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_partitions regclass[] := partitions_of(p_mapping.relation);
BEGIN
    IF mapping_view(p_mapping.id) IS NULL THEN
        RETURN 'broken';
    ELSIF why_unmappable(p_mapping.relation) IS NOT NULL THEN
        RETURN 'not supported';
    ELSIF NOT (v_partitions <@ p_mapping.partitions AND v_partitions @> p_mapping.partitions) THEN
        RETURN 'partitions changed';
    END IF;
    RETURN CASE WHEN EXISTS (
        SELECT FROM pg_trigger
        WHERE tgrelid = ANY (v_partitions::oid[]) AND starts_with(tgname::text, trigger_name(p_mapping.id, '')::text)
          AND tgenabled NOT IN ('O', 'A'))
        OR NOT EXISTS (SELECT FROM pg_trigger
                       WHERE tgrelid = p_mapping.relation AND tgname = trigger_name(p_mapping.id, 'row'))
    THEN 'triggers off' ELSE 'live' END;
END
$$;

CREATE OR REPLACE FUNCTION refuse_while_mapped(p_mappings mapping[], p_what text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_any(p_mappings) THEN
        PERFORM fail('in_use',
            format('%s is in use, by %s', p_what, listing(ARRAY(SELECT mapping_text(m) FROM unnest(p_mappings) m))),
            p_hint => 'ontomind.unmap removes a mapping, and its facts.');
    END IF;
END
$$;

-- Under the names that they have now. Always quoted, since PL/pgSQL reserves words that SQL does not.
CREATE OR REPLACE FUNCTION author_columns(p_view regclass) RETURNS text[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        SELECT (SELECT '"' || replace(attname, '"', '""') || '"'
                FROM pg_attribute WHERE attrelid = d.refobjid AND attnum = d.refobjsubid)
        FROM pg_depend d
        WHERE d.classid = 'pg_rewrite'::regclass
          AND d.objid = (SELECT oid FROM pg_rewrite WHERE ev_class = p_view AND rulename = '_RETURN')
          AND d.refclassid = 'pg_class'::regclass AND d.refobjsubid > 0
        ORDER BY d.refobjsubid);
END
$$;

CREATE OR REPLACE FUNCTION mapped_columns(p_mapping mapping) RETURNS text[] LANGUAGE sql STABLE
RETURN author_columns(mapping_view((p_mapping).id));

CREATE OR REPLACE FUNCTION each_formatted(p_format text, p_items text[]) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT string_agg(format(p_format, item), ', ') FROM unnest(p_items) item);

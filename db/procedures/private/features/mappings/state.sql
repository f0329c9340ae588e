-- What the catalog says about a mapping.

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
        WHEN EXISTS (SELECT FROM pg_class p WHERE p.oid = ANY (partitions_of(p_relation)::oid[])
                                              AND (p.relpersistence <> 'p' OR p.relkind = 'f'))
            THEN 'it has an unlogged or foreign partition, whose rows can change without a word'
        WHEN relkind = 'r' AND NOT relispartition
             AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhparent, inhrelid))
            THEN 'partitions are followed, but table inheritance is not'
        WHEN relnamespace = to_regnamespace('ontomind_private')
          OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = '~ontomind_begin')
            THEN 'it belongs to the reasoner' END
    FROM pg_class c WHERE oid = p_relation);

CREATE OR REPLACE FUNCTION is_subscribed(p_table oid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = p_table);

CREATE OR REPLACE FUNCTION mapping_state(p_mapping mapping) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_partitions regclass[] := partitions_of(p_mapping.relation);
BEGIN
    IF mapping_view(p_mapping.id) IS NULL THEN
        RETURN CASE WHEN p_mapping.paused THEN 'paused' ELSE 'broken' END;
    ELSIF why_unmappable(p_mapping.relation) IS NOT NULL THEN
        RETURN 'not supported';
    ELSIF NOT (v_partitions <@ p_mapping.partitions AND v_partitions @> p_mapping.partitions) THEN
        RETURN 'partitions changed';
    END IF;
    RETURN CASE WHEN EXISTS (
        SELECT FROM pg_trigger
        WHERE tgrelid = ANY (v_partitions::oid[]) AND starts_with(tgname::text, trigger_name(p_mapping.id, '')::text)
          AND (tgenabled NOT IN ('O', 'A') OR (tgenabled = 'O' AND tgname = trigger_name(p_mapping.id, 'row')
                                               AND is_subscribed(tgrelid))))
        OR NOT EXISTS (SELECT FROM pg_trigger
                       WHERE tgrelid = p_mapping.relation AND tgname = trigger_name(p_mapping.id, 'row'))
    THEN 'triggers off' WHEN misses_foreign_key(p_mapping) THEN 'foreign key added' ELSE 'live' END;
END
$$;

-- Under the names that they have now, whatever the snapshot. Always quoted, since PL/pgSQL reserves more words.
CREATE OR REPLACE FUNCTION author_columns(p_view regclass) RETURNS text[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        SELECT '"' || replace((pg_identify_object_as_address(d.refclassid, d.refobjid, d.refobjsubid)).object_names[3],
                              '"', '""') || '"'
        FROM pg_depend d
        WHERE d.classid = 'pg_rewrite'::regclass
          AND d.objid = (SELECT oid FROM pg_rewrite WHERE ev_class = p_view AND rulename = '_RETURN')
          AND d.refclassid = 'pg_class'::regclass AND d.refobjsubid > 0
        ORDER BY d.refobjsubid);
END
$$;

CREATE OR REPLACE FUNCTION mapped_columns(p_mapping mapping) RETURNS text[] LANGUAGE sql STABLE
RETURN author_columns(mapping_view((p_mapping).id));

-- NULL for a mapping that is live.
CREATE OR REPLACE FUNCTION state_in_words(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN CASE mapping_state(p_mapping)
    WHEN 'paused' THEN 'it is paused; ontomind.resume_mappings catches up'
    WHEN 'broken' THEN 'its table, or something else that it used, was dropped; its facts stay until ontomind.unmap'
    WHEN 'triggers off' THEN 'its triggers are disabled or gone, or do not fire on a subscriber'
    WHEN 'foreign key added' THEN 'it does not follow a foreign key that came later; unmap it, and map it again'
    WHEN 'not supported' THEN why_unmappable((p_mapping).relation)
    WHEN 'partitions changed' THEN 'its partitions have changed; ontomind.refresh_mappings catches up' END;

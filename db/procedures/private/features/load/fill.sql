-- A large load fills each empty table in one go at its end, straight from the nodes and edges, and indexes a new one
-- after that. It is several times quicker than to publish the rows batch by batch.

-- The classes and properties whose tables can wait. None can if a user's trigger or foreign key might look at them.
CREATE OR REPLACE FUNCTION tables_that_can_wait(p_kb kb, p_facts bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_large CONSTANT integer := 2000;
BEGIN
    IF p_facts < c_large OR EXISTS (SELECT FROM fact_tables(p_kb) WHERE has_users_triggers(relation)) THEN
        RETURN '{}'::bigint[];
    END IF;
    RETURN ARRAY(
        SELECT entity FROM fact_tables(p_kb)
        WHERE entity IS NOT NULL AND pg_relation_size(relation) = 0
          AND (kind = 'class' OR NOT (has_equality(p_kb) OR has_echoes(p_kb))));
END
$$;

-- A SELECT of (subject, object, asserted, inferred).
CREATE OR REPLACE FUNCTION all_rows_sql(p_kb kb, p_entity entity) RETURNS text LANGUAGE sql STABLE
RETURN CASE (p_entity).kind
    WHEN 'class' THEN format($sql$
        SELECT n.id, 0, %1$s = ANY (n.shown_stated), %1$s = ANY (n.shown_inferred)
        FROM contexts_with(ARRAY[%1$s::bigint]) c, %2$s
        ORDER BY n.id$sql$, (p_entity).id,
        CASE WHEN has_equality(p_kb)
             THEN 'nodes_in(c.id) canonical, names_of(canonical.id) name, node_by_id(name.id) n'
             ELSE 'nodes_in(c.id) n' END)
    ELSE format($sql$
        SELECT x, y, bool_or(asserted AND role = %1$s), bool_or(edge_infers(%1$s, role, x = y, asserted))
        FROM edge WHERE role IN (%2$s)
        GROUP BY x, y ORDER BY x, y$sql$,
        (p_entity).id, (SELECT string_agg(role::text, ', ') FROM sub_roles((p_entity).id)))
END;

-- Returns how many rows are only inferred. No user's trigger can run here, so the search path stays ours.
CREATE OR REPLACE FUNCTION fill_tables(p_kb kb) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    v_outer_mark text := coalesce(current_setting('ontomind_private.writing', true), '');
    v_run text[] := begin_run();
    v_entity entity;
    v_inferred bigint;
    v_total bigint := 0;
BEGIN
    PERFORM set_config('ontomind_private.writing', engine_mark(), true);
    FOR v_entity IN SELECT e.* FROM unnest(p_kb.unfilled) wanted, entity_by_id(wanted) e LOOP
        EXECUTE format('WITH filled AS (%s RETURNING asserted) SELECT count(*) FROM filled WHERE NOT asserted',
            insert_sql(p_kb, v_entity,
                       format('(%s) r (subject, object, asserted, inferred)', all_rows_sql(p_kb, v_entity)),
                       'r.asserted, r.inferred'))
        INTO v_inferred;
        v_total := v_total + v_inferred;
    END LOOP;
    PERFORM set_config('ontomind_private.writing', v_outer_mark, true), end_run(v_run);
    RETURN v_total;
END
$$;

CREATE OR REPLACE FUNCTION finish_tables(p_kb kb, p_entities bigint[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM finish_table(p_kb, e.kind, e.table_name, e.id)
    FROM unnest(p_entities) wanted, entity_by_id(wanted) e WHERE e.table_name IS NOT NULL;
END
$$;

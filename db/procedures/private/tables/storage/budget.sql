-- Spends the table budget: on new names while it lasts, and then on those that have facts.

CREATE OR REPLACE FUNCTION tables_left(p_kb kb) RETURNS integer LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN greatest((SELECT table_budget FROM knowledge_base WHERE id = p_kb.id)
                    - (SELECT count(*) FROM entity WHERE table_name IS NOT NULL AND kb_id = p_kb.id), 0);
END
$$;

CREATE OR REPLACE FUNCTION add_unasked_tables(p_kb kb, p_entities bigint[], p_have_rows boolean) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    -- A class goes first, so that Person gets `person`, and the property person gets `person_2`.
    PERFORM add_own_table(p_kb, e, p_have_rows, p_is_unasked => true)
    FROM (SELECT e FROM unnest(p_entities) WITH ORDINALITY AS wanted (id, place), entity_by_id(wanted.id) e
          ORDER BY e.kind, wanted.place) ordered;
END
$$;

-- Gives tables to these entities, in order, while the budget lasts.
CREATE OR REPLACE FUNCTION add_tables_within_budget(p_kb kb, p_entities bigint[], p_have_rows boolean DEFAULT false)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_unasked_tables(p_kb, p_entities[:tables_left(p_kb)], p_have_rows);
END
$$;

-- The user has asked for the table, so it is never taken back.
CREATE OR REPLACE FUNCTION keep_table(p_entity bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE entity SET table_is_unasked = false WHERE id = p_entity AND table_is_unasked;
END
$$;

-- The classes and properties that have rows in an overflow table, by one step in its index for each.
CREATE OR REPLACE FUNCTION overflowing(p_kb kb) RETURNS SETOF bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kind entity_kind;
BEGIN
    FOREACH v_kind IN ARRAY '{class,object_property,data_property}'::entity_kind[] LOOP
        CONTINUE WHEN coalesce(pg_relation_size(to_regclass(fact_table(p_kb, v_kind, NULL))), 0) = 0;
        RETURN QUERY EXECUTE format($sql$
            WITH RECURSIVE found (id) AS (
                SELECT min(resource_id) FROM %1$s
                UNION ALL
                SELECT (SELECT min(resource_id) FROM %1$s WHERE resource_id > id) FROM found WHERE id IS NOT NULL)
            SELECT id FROM found WHERE id IS NOT NULL$sql$, fact_table(p_kb, v_kind, NULL));
    END LOOP;
END
$$;

-- Whether a view, trigger or foreign key of the user's counts on the facts being there. A view that create_view has
-- made follows them to their own table.
CREATE OR REPLACE FUNCTION overflow_is_built_on(p_kb kb, p_kind entity_kind) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table text := fact_table(p_kb, p_kind, NULL);
BEGIN
    RETURN has_users_triggers(v_table)
        OR (SELECT relrowsecurity FROM pg_class WHERE oid = to_regclass(v_table))
        OR EXISTS (SELECT FROM pg_depend d
                   WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = to_regclass(v_table)
                     AND d.classid = ANY ('{pg_rewrite,pg_proc,pg_policy,pg_publication_rel}'::regclass[])
                     AND NOT EXISTS (
                         SELECT FROM pg_depend call
                         WHERE call.classid = d.classid AND call.objid = d.objid
                           AND call.refobjid IN (to_regproc('moved_facts'), to_regproc('viewed_moved_facts'))));
END
$$;

-- To drop a table and make one takes a lock on each of their types, indexes and triggers. Some are left for others.
CREATE OR REPLACE FUNCTION tables_the_locks_allow() RETURNS integer LANGUAGE sql VOLATILE
RETURN (current_setting('max_locks_per_transaction')::integer * current_setting('max_connections')::integer
        - (SELECT count(*) FROM pg_locks)) / 16;

CREATE OR REPLACE FUNCTION warn_of_overflow(p_kb kb, p_entities bigint[], p_reason text) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_entities entity[] := ARRAY(SELECT e FROM unnest(p_entities) wanted, entity_by_id(wanted) e);
    v_first entity := v_entities[1];
BEGIN
    PERFORM warn(
        format('%s, so the facts of %s are in %s', p_reason, listing(ARRAY(SELECT clip(name) FROM unnest(v_entities))),
               listing(ARRAY(SELECT fact_table(p_kb, kind, NULL) FROM unnest(v_entities) GROUP BY kind ORDER BY kind))),
        format('Read those of %s with SELECT * FROM %s WHERE resource_id = %s, or with a query. '
               'tbox_add.add_table gives a name its own table, and alter_kb a larger table_budget.',
               clip(v_first.name), fact_table(p_kb, v_first.kind, NULL), v_first.id));
END
$$;

-- Finds tables for these entities, which have facts, in order. It waits for no other writer.
CREATE OR REPLACE FUNCTION find_tables(p_kb kb, p_entities bigint[], p_have_rows boolean) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    -- Some may be in use.
    c_reserve CONSTANT integer := 8;
    v_held entity_kind[] := ARRAY(
        SELECT kind FROM (SELECT DISTINCT e.kind FROM unnest(p_entities) wanted, entity_by_id(wanted) e OFFSET 0) kinds
        WHERE overflow_is_built_on(p_kb, kind));
    v_free bigint[] := ARRAY(
        SELECT e.id FROM unnest(p_entities) wanted, entity_by_id(wanted) e WHERE e.kind <> ALL (v_held));
    v_count integer := tables_left(p_kb);
    v_most integer := cardinality(v_free);
    v_reason text := CASE WHEN has_any(v_free) THEN 'the table budget is used up'
                          ELSE 'objects of yours depend on the overflow tables' END;
    v_spare entity;
    v_taken text[];
BEGIN
    IF v_most > 0 AND (v_count > 0 OR EXISTS (SELECT FROM spare_tables(p_kb, 1))) THEN
        IF widen_hold(p_kb, p_if_free => true) THEN
            v_most := least(v_most, v_count + tables_the_locks_allow());
            FOR v_spare IN SELECT * FROM spare_tables(p_kb, v_most - v_count + c_reserve) WHERE v_count < v_most LOOP
                EXIT WHEN v_count >= v_most;
                CONTINUE WHEN NOT take_table_back(p_kb, v_spare);
                v_count := v_count + 1;
                v_taken := v_taken || clip(v_spare.name);
            END LOOP;
            IF v_count >= v_most AND v_most < cardinality(v_free) THEN
                v_reason := 'the server has too few locks for more tables until the next load';
            END IF;
            p_kb.loading := false;
            PERFORM add_unasked_tables(p_kb, v_free[:v_count], p_have_rows);
        ELSE
            v_count := 0;
            v_reason := 'no table can be made while another transaction is writing';
        END IF;
    END IF;

    IF is_discreet(p_kb) THEN
        RETURN;
    ELSIF v_count > 0 AND has_any(v_free) THEN
        PERFORM say(concat(
            'made a table for ' || listing(ARRAY(
                SELECT format('%s (%s)', clip(e.name), fact_table(p_kb, e.kind, e.table_name))
                FROM unnest(v_free[:v_count]) wanted, entity_by_id(wanted) e)),
            ', in place of the unused ' || CASE cardinality(v_taken) WHEN 1 THEN 'one' ELSE 'ones' END
                || ' of ' || listing(v_taken)));
    END IF;
    p_entities := ARRAY(SELECT e.id FROM unnest(p_entities) wanted, entity_by_id(wanted) e WHERE e.table_name IS NULL);
    IF has_any(p_entities) THEN
        PERFORM warn_of_overflow(p_kb, p_entities, v_reason);
    END IF;
END
$$;

-- At the end of a load, so that readers wait least, and the inferred facts count. Asserted ones count more.
CREATE OR REPLACE FUNCTION find_tables_for_overflow(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_entities bigint[] := ARRAY(
        SELECT id FROM overflowing(p_kb) id
        ORDER BY EXISTS (SELECT FROM assertion WHERE predicate = id OFFSET 0) DESC, id);
BEGIN
    IF has_any(v_entities) THEN
        PERFORM find_tables(p_kb, v_entities, p_have_rows => true);
    END IF;
END
$$;

-- Before any other change is written. These entities are about to get rows. Only the first rows count, so a name that
-- has to overflow costs later writes one look-up.
CREATE OR REPLACE FUNCTION find_tables_for_first_rows(p_kb kb, p_entities bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_entity entity;
    v_has_rows boolean;
    v_first bigint[];
BEGIN
    IF (SELECT table_budget FROM knowledge_base WHERE id = p_kb.id) = 0 THEN
        RETURN;
    END IF;
    FOR v_entity IN
        SELECT e.* FROM (SELECT DISTINCT unnest(p_entities)) wanted (id), entity_by_id(wanted.id) e
        WHERE e.table_name IS NULL ORDER BY e.id
    LOOP
        EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE resource_id = $1)', fact_table(p_kb, v_entity.kind, NULL))
        INTO v_has_rows USING v_entity.id;
        v_first := CASE WHEN v_has_rows THEN v_first ELSE v_first || v_entity.id END;
    END LOOP;
    IF has_any(v_first) THEN
        PERFORM find_tables(p_kb, v_first, p_have_rows => false);
    END IF;
END
$$;

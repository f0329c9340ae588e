-- Clears a knowledge base out of the shared tables.

CREATE OR REPLACE FUNCTION clear_working_state(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_roles bigint[] := roles_of(p_kb.id);
    v_contexts bigint[] := ARRAY(SELECT id FROM contexts_with(ARRAY[p_kb.id]));
    v_individuals bigint[] := ARRAY(SELECT id FROM individual WHERE kb_id = p_kb.id);
BEGIN
    DELETE FROM edge WHERE role = ANY (v_roles);
    DELETE FROM equality WHERE x = ANY (v_individuals);
    DELETE FROM node WHERE id = ANY (v_individuals);
    DELETE FROM context_link WHERE context_id = ANY (v_contexts);
    DELETE FROM context WHERE id = ANY (v_contexts);
    DELETE FROM recipe WHERE kb_id = p_kb.id;
    DELETE FROM role_inclusion WHERE kb_id = p_kb.id;
    DELETE FROM rule WHERE kb_id = p_kb.id;
    -- witness_roles stay, so that a recomputation makes the same automata.
    UPDATE rule_summary SET kinds = '{}', qualified_roles = '{}', qualified_counts = '{}' WHERE kb_id = p_kb.id;
END
$$;

CREATE OR REPLACE FUNCTION clear_catalog(p_kb kb) RETURNS void LANGUAGE plpgsql SET enable_seqscan = on AS $$
BEGIN
    DELETE FROM shape_set WHERE kb_id = p_kb.id;
    DELETE FROM assertion WHERE predicate = ANY (ARRAY(SELECT id FROM entity WHERE kb_id = p_kb.id));
    DELETE FROM suspended_rule WHERE (SELECT kb_id FROM axiom_by_id(axiom_id)) = p_kb.id;
    DELETE FROM axiom_statement WHERE axiom_id = ANY (ARRAY(SELECT id FROM axiom WHERE kb_id = p_kb.id));
    DELETE FROM axiom WHERE kb_id = p_kb.id;
    DELETE FROM identified_table WHERE kb_id = p_kb.id;
    DELETE FROM helper WHERE kb_id = p_kb.id;
    DELETE FROM source WHERE kb_id = p_kb.id;
    DELETE FROM literal WHERE kb_id = p_kb.id;
    DELETE FROM individual WHERE kb_id = p_kb.id;
    DELETE FROM entity WHERE kb_id = p_kb.id;
    DELETE FROM namespace WHERE kb_id = p_kb.id;
    DELETE FROM prefix WHERE kb_id = p_kb.id;
    DELETE FROM rule_summary WHERE kb_id = p_kb.id;
    DELETE FROM queued_note WHERE kb_id = p_kb.id;
    DELETE FROM loose_end WHERE kb_id = p_kb.id;
    DELETE FROM writer_lock WHERE name = p_kb.name;
    DELETE FROM knowledge_base WHERE id = p_kb.id;
END
$$;

-- The user's own indexes, triggers and the like on our tables, which DROP TABLE would take along without a word.
CREATE OR REPLACE FUNCTION users_attachments(p_tables regclass[]) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT described.object
        FROM pg_depend d, pg_describe_object(d.classid, d.objid, 0) described (object)
        WHERE d.refclassid = 'pg_class'::regclass AND d.refobjid = ANY (p_tables::oid[]) AND d.deptype = 'a'
          AND CASE d.classid
              WHEN 'pg_class'::regclass THEN (SELECT relname !~ '^(Key|Range)_' FROM pg_class WHERE oid = d.objid)
              WHEN 'pg_trigger'::regclass
                  THEN (SELECT tgname NOT LIKE '~ontomind\_%' FROM pg_trigger WHERE oid = d.objid)
              WHEN 'pg_constraint'::regclass
                  THEN (SELECT contype <> 'n' AND conname !~ '^Key_' FROM pg_constraint WHERE oid = d.objid)
              ELSE d.classid IN ('pg_policy'::regclass, 'pg_rewrite'::regclass) END);
END
$$;

-- Dropping a table locks each of its types, indexes and triggers too. How many locks fit is known only by trying, since
-- the server also uses whatever shared memory it has to spare.
CREATE OR REPLACE FUNCTION fail_for_locks(p_action text, p_tables bigint, p_advice text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM fail('too_many_locks',
        format('the server has too few locks to %s, with %s; nothing changed', p_action, counted(p_tables, 'table')),
        p_hint => format('%s Or set max_locks_per_transaction to %s, and restart the server.', p_advice,
            current_setting('max_locks_per_transaction')::integer
                + 16 * p_tables / current_setting('max_connections')::integer));
END
$$;

-- Whatever is left of it: the user may have dropped any part by hand.
CREATE OR REPLACE FUNCTION drop_kb_schema(p_kb kb) RETURNS void LANGUAGE plpgsql SET client_min_messages = warning AS $$
DECLARE
    v_tables text[] := ARRAY(SELECT relation FROM fact_tables(p_kb));
    v_in_the_way text := nullif(
        array_to_string(users_attachments(ARRAY(SELECT to_regclass(unnest(v_tables)))), E'\n'), '');
BEGIN
    IF v_in_the_way IS NULL THEN
        BEGIN
            -- Those of enforced shapes.
            EXECUTE (SELECT coalesce('DROP FUNCTION ' || string_agg(oid::regprocedure::text, ', '), '') FROM pg_proc
                     WHERE pronamespace = to_regnamespace(quote_ident(p_kb.name))
                       AND prorettype = 'shape_result'::regtype);
            EXECUTE format('DROP VIEW IF EXISTS %s; DROP TABLE IF EXISTS %s; DROP SCHEMA IF EXISTS %I',
                (SELECT string_agg(format('%I.%I', p_kb.name, view), ', ') FROM unnest(view_names()) view),
                array_to_string(v_tables, ', '), p_kb.name);
        EXCEPTION WHEN dependent_objects_still_exist THEN
            GET STACKED DIAGNOSTICS v_in_the_way = PG_EXCEPTION_DETAIL;
        WHEN out_of_memory THEN
            PERFORM fail_for_locks(format('drop the knowledge base %s', p_kb.name), cardinality(v_tables),
                'Drop it in a transaction of its own, after deleting some classes and properties if need be.');
        END;
    END IF;
    IF v_in_the_way IS NOT NULL THEN
        PERFORM fail('in_use',
            format('the knowledge base %s cannot be dropped: objects of your own are in it or depend on it', p_kb.name),
            v_in_the_way, 'Drop or move those first.');
    END IF;
END
$$;

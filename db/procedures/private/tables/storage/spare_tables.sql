-- Takes a table back that was handed out unasked, has no facts, and is just as it was made.

-- By the reasoner's state, which is ahead of the tables during a change.
CREATE OR REPLACE FUNCTION has_facts(p_entity bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM assertion WHERE predicate = p_entity)
        OR EXISTS (SELECT FROM sub_roles(p_entity) s, edges_with(s.role))
        OR EXISTS (SELECT FROM contexts_with(ARRAY[p_entity]) c, nodes_in(c.id));
END
$$;

CREATE OR REPLACE FUNCTION has_usual_privileges(p_kb kb, p_table pg_class) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN pg_get_userbyid(p_table.relowner) = current_user
       AND ARRAY(SELECT (grantee, privilege_type, is_grantable)::text FROM aclexplode(p_table.relacl)
                 WHERE grantee <> p_table.relowner ORDER BY 1)
         = ARRAY(SELECT (grantee, string_to_table(table_privileges(held), ', '), false)::text
                 FROM right_holders(p_kb.name) ORDER BY 1);
END
$$;

-- Whether anything of the user's is on the table or needs it, or the user has altered it.
CREATE OR REPLACE FUNCTION is_built_on(p_kb kb, p_entity entity, p_table regclass) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table pg_class := (SELECT c FROM pg_class c WHERE oid = p_table);
BEGIN
    RETURN NOT has_usual_privileges(p_kb, v_table)
        OR v_table.relrowsecurity OR v_table.relforcerowsecurity OR v_table.reloptions IS NOT NULL
        OR v_table.relreplident <> 'd' OR v_table.relpersistence <> 'p'
        OR v_table.relnatts <> 3 + cardinality(string_to_array(fact_columns(p_entity.kind), ','))
        OR has_any(users_attachments(ARRAY[p_table]))
        OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = p_table AND attacl <> '{}')
        OR EXISTS (SELECT FROM pg_depend
                   WHERE refclassid = 'pg_class'::regclass AND refobjid = p_table
                     AND (deptype NOT IN ('a', 'i') OR classid <> ALL (
                         '{pg_class,pg_type,pg_attrdef,pg_constraint,pg_trigger}'::regclass[])))
        OR EXISTS (SELECT FROM pg_type t, pg_depend d
                   WHERE t.oid = v_table.reltype AND d.refclassid = 'pg_type'::regclass
                     AND d.refobjid = ANY (ARRAY[t.oid, t.typarray]) AND d.deptype <> 'i')
        OR EXISTS (SELECT FROM pg_depend
                   WHERE classid = 'pg_class'::regclass AND objid = p_table
                     AND refclassid IN ('pg_class'::regclass, 'pg_extension'::regclass))
        OR EXISTS (SELECT FROM pg_description
                   WHERE objoid = p_table AND classoid = 'pg_class'::regclass
                     AND description <> table_comment(p_entity.kind, p_entity.id))
        OR EXISTS (SELECT FROM pg_seclabel WHERE objoid = p_table AND classoid = 'pg_class'::regclass)
        OR EXISTS (SELECT FROM pg_subscription_rel WHERE srrelid = p_table);
END
$$;

-- PostgreSQL does not know which tables a body in quotes reads, so a table stays if its name is among these.
CREATE OR REPLACE FUNCTION users_routine_texts() RETURNS text LANGUAGE plpgsql STABLE SET enable_seqscan = on AS $$
BEGIN
    RETURN (SELECT ' ' || string_agg(name_words(p.prosrc), ' ') || ' '
            FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
            WHERE n.nspname <> ALL (our_schemas() || '{ontomind_mapping,pg_catalog,information_schema}'::name[])
              AND p.probin IS NULL
              AND NOT EXISTS (SELECT FROM pg_depend
                              WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'e'));
END
$$;

CREATE OR REPLACE FUNCTION name_words(p_text text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(lower(p_text COLLATE "C"), '[\x01-/:-^`{-\x7F]+', ' ', 'g');

-- Up to p_most of them: classes first, and the newest first, since a load starts with the most mentioned names.
CREATE OR REPLACE FUNCTION spare_tables(p_kb kb, p_most integer) RETURNS SETOF entity LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_entity entity;
    v_table regclass;
    v_routines text;
BEGIN
    -- A fixed snapshot would miss what has been built on a table since.
    IF has_fixed_snapshot() OR EXISTS (SELECT FROM pg_publication WHERE puballtables)
       OR EXISTS (SELECT FROM pg_publication_namespace WHERE pnnspid = to_regnamespace(quote_ident(p_kb.name))) THEN
        RETURN;
    END IF;
    FOR v_entity IN
        SELECT * FROM entity e
        WHERE kb_id = p_kb.id AND table_is_unasked
          AND NOT EXISTS (SELECT FROM mapping WHERE kb_id = p_kb.id AND predicate = e.id)
        ORDER BY kind, to_regclass(fact_table(p_kb, kind, table_name)) DESC
    LOOP
        EXIT WHEN p_most <= 0;
        CONTINUE WHEN has_facts(v_entity.id);
        v_table := to_regclass(fact_table(p_kb, v_entity.kind, v_entity.table_name));
        v_routines := coalesce(v_routines, users_routine_texts(), '');
        CONTINUE WHEN v_table IS NULL OR strpos(v_routines, name_words(' ' || v_entity.table_name || ' ')) > 0
                   OR is_built_on(p_kb, v_entity, v_table);
        p_most := p_most - 1;
        RETURN NEXT v_entity;
    END LOOP;
END
$$;

-- Says whether it could. It waits for nobody: a table that is being read is in use.
CREATE OR REPLACE FUNCTION take_table_back(p_kb kb, p_entity entity) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_table text := fact_table(p_kb, p_entity.kind, p_entity.table_name);
    v_has_rows boolean;
BEGIN
    EXECUTE format('LOCK %s NOWAIT', v_table);
    EXECUTE format('SELECT EXISTS (TABLE %s)', v_table) INTO v_has_rows;
    IF v_has_rows OR is_built_on(p_kb, p_entity, v_table::regclass) THEN
        RAISE object_in_use;  -- which gives up the lock
    END IF;
    UPDATE entity SET table_name = NULL, table_is_unasked = false WHERE id = p_entity.id;
    EXECUTE format('DROP TABLE %s', v_table);
    RETURN true;
EXCEPTION WHEN lock_not_available OR object_in_use OR dependent_objects_still_exist OR undefined_table THEN
    RETURN false;
END
$$;

-- The privileges on what all knowledge bases share. A role gets those of its highest right on any of them.

-- NULL for a routine that only the owner may call.
CREATE OR REPLACE FUNCTION right_to_call(p_schema name, p_name name, p_is_entry boolean, p_writes boolean)
RETURNS kb_right LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_name IN ('create_kb', 'drop_kb', 'grant_right', 'revoke_right',
                    'before_fact_row', 'before_fact_statement', 'after_fact_statement', 'check_mark_for_row',
                    'before_commit', 'note_before_commit', 'note_unusual_statement', 'settle_rows',
                    'settle_written', 'note_edited_facts', 'shapes_before_commit')
        THEN NULL::kb_right
    WHEN p_schema = 'ontomind_private' AND NOT p_is_entry THEN CASE
        WHEN p_name ~ '^(sparql_|key_(parts?|spellings|text|value|word|view_make)$|percent_|view_pass$)'
            THEN 'read'::kb_right
        WHEN starts_with(p_name::text, 'author_') OR p_name IN ('before_mapped_statement', 'unmatched_batch')
            THEN 'ontology' END
    -- A question about a class expression writes, but leaves nothing behind.
    WHEN p_schema IN ('tbox_qry', 'abox_qry') OR NOT p_writes OR p_name ~ '^(sparql|viewed)_'
      OR p_name IN ('verify', 'view_definition', 'create_key_view', 'key_view_definition', 'key_view_note') THEN 'read'
    WHEN p_schema IN ('abox_add', 'abox_del') OR p_name IN (
        'individual', 'load_document', 'begin_load', 'load_background', 'finish_load',
        'update_lock', 'update_triples', 'catch_up') THEN 'write'
    ELSE 'ontology'
END;

CREATE OR REPLACE FUNCTION our_routines()
RETURNS TABLE (signature text, needs kb_right, is_entry boolean, acl aclitem[], owner oid)
LANGUAGE sql STABLE SET enable_seqscan = on SET enable_hashjoin = on AS $$
    SELECT o.identity, right_to_call(n.nspname, p.proname, p.prosecdef, p.provolatile = 'v'), p.prosecdef,
           coalesce(p.proacl, acldefault('f', p.proowner)), p.proowner
    FROM pg_proc p
    JOIN pg_namespace n ON n.oid = p.pronamespace AND n.nspname = ANY (our_schemas())
    JOIN installed_object o ON o.identity = (pg_identify_object('pg_proc'::regclass, p.oid, 0)).identity
$$;

-- Two transactions cannot change one access list at once. The installer's lock: take it before any gate.
CREATE OR REPLACE FUNCTION lock_privileges() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtextextended('ontomind install', 0));
    -- Fails with 40001 if the snapshot would miss the rights that another has granted.
    UPDATE format_ledger SET release = release WHERE format > 0;
END
$$;

CREATE OR REPLACE FUNCTION lock_kb_privileges(p_name text) RETURNS kb LANGUAGE sql AS $$
    SELECT lock_privileges();
    SELECT lock_kb(p_name);
$$;

-- What was granted by hand to the roles that may read the private tables, as for a backup. No right gives that.
CREATE OR REPLACE FUNCTION backup_grants() RETURNS TABLE (grantee oid, statement text) LANGUAGE sql STABLE AS $$
    SELECT entry.grantee, format('GRANT %s ON %s TO %s', o.privilege, o.object, grantee_sql(entry.grantee))
    FROM (SELECT 'SELECT', oid::regclass::text, relacl
          FROM installed_object, pg_class
          WHERE oid = CASE WHEN type IN ('table', 'sequence') THEN identity::regclass END
          UNION ALL
          SELECT 'USAGE', 'SCHEMA ' || nspname, nspacl FROM pg_namespace WHERE nspname = 'ontomind_private'
         ) o (privilege, object, acl), aclexplode(o.acl) entry
    WHERE entry.privilege_type = o.privilege AND entry.grantee IN (
        SELECT grantee FROM pg_class, aclexplode(relacl)
        WHERE oid = 'knowledge_base'::regclass AND privilege_type = 'SELECT' AND grantee NOT IN (0, relowner))
$$;

-- p_closed are roles that lose even those.
CREATE OR REPLACE FUNCTION align_shared_privileges(p_closed oid[] DEFAULT '{}') RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    v_kept text := (SELECT string_agg(statement, '; ') FROM backup_grants() WHERE grantee <> ALL (p_closed));
    c_views CONSTANT text := 'ontomind.knowledge_bases, ontomind.mappings, ontomind.rights, '
                             'ontomind.identified_tables, ontomind.backlog, ontomind.set_aside, ontomind.annotation';
    v_revoked record;
    v_holder record;
BEGIN
    PERFORM close_schema(name) FROM unnest(our_schemas() || '{ontomind_mapping,ontomind_gate}'::name[]) name;
    PERFORM close_relation(identity::regclass) FROM installed_object WHERE type IN ('table', 'view', 'sequence');
    FOR v_revoked IN
        SELECT others_in(acl, owner) AS others, string_agg(signature, ', ') AS routines FROM our_routines() GROUP BY 1
    LOOP
        CONTINUE WHEN v_revoked.others IS NULL;
        EXECUTE format('REVOKE ALL ON ROUTINE %s FROM %s CASCADE', v_revoked.routines, v_revoked.others);
    END LOOP;
    EXECUTE coalesce(v_kept, '');
    IF EXISTS (SELECT FROM view_routines() r, pg_depend d
               WHERE d.refclassid = 'pg_proc'::regclass AND d.refobjid = r AND d.classid = 'pg_rewrite'::regclass
                 AND r <> 'view_pass'::regproc) THEN
        PERFORM share_view_routines();
    END IF;

    FOR v_holder IN SELECT grantee, max(held) AS held FROM knowledge_base k, right_holders(k.name) GROUP BY grantee LOOP
        EXECUTE format(
            'GRANT USAGE ON SCHEMA %2$s TO %1$s; GRANT SELECT ON %3$s TO %1$s; GRANT EXECUTE ON ROUTINE %4$s TO %1$s',
            grantee_sql(v_holder.grantee), array_to_string(our_schemas(), ', '), c_views,
            (SELECT string_agg(signature, ', ') FROM our_routines() WHERE needs <= v_holder.held));
        CONTINUE WHEN v_holder.held <> 'ontology';
        EXECUTE format($sql$
            GRANT USAGE, CREATE ON SCHEMA ontomind_mapping TO %1$s;
            GRANT INSERT (kb_id, batch, mapping_id, subjects, objects, changes) ON pending_note TO %1$s;
            GRANT INSERT (kb_id, mapping_id, subjects, objects, changes) ON queued_note TO %1$s;
            GRANT USAGE ON SEQUENCE note_id TO %1$s;
            GRANT SELECT ON open_statement TO %1$s
        $sql$, grantee_sql(v_holder.grantee));
    END LOOP;
END
$$;

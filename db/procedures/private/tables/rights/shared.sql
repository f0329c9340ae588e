-- The privileges on what all knowledge bases share. A role gets those of its highest right on any of them.

-- NULL for a routine that only the owner may call.
CREATE OR REPLACE FUNCTION right_to_call(p_schema name, p_name name, p_is_entry boolean, p_writes boolean)
RETURNS kb_right LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_name IN ('create_kb', 'drop_kb', 'grant_right', 'revoke_right',
                    'before_fact_row', 'before_fact_statement', 'after_fact_statement', 'before_commit')
        THEN NULL::kb_right
    WHEN p_schema = 'ontomind_private' AND NOT p_is_entry THEN CASE
        WHEN starts_with(p_name::text, 'sparql_') THEN 'read'::kb_right
        WHEN starts_with(p_name::text, 'author_') THEN 'ontology' END
    -- A question about a class expression writes, but leaves nothing behind.
    WHEN p_schema IN ('tbox_qry', 'abox_qry') OR NOT p_writes OR starts_with(p_name::text, 'sparql_')
      OR p_name IN ('verify', 'view_definition') THEN 'read'
    WHEN p_schema IN ('abox_add', 'abox_del') OR p_name IN (
        'individual', 'load_document', 'begin_load', 'load_background', 'finish_load',
        'update_lock', 'update_triples') THEN 'write'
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

CREATE OR REPLACE FUNCTION align_shared_privileges() RETURNS void LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    c_views CONSTANT text := 'ontomind.knowledge_bases, ontomind.mappings, ontomind.rights';
    v_revoked record;
    v_holder record;
BEGIN
    PERFORM close_schema(name) FROM unnest(our_schemas() || 'ontomind_mapping'::name) name;
    PERFORM close_relation(identity::regclass) FROM installed_object WHERE type IN ('table', 'view', 'sequence');
    FOR v_revoked IN
        SELECT others_in(acl, owner) AS others, string_agg(signature, ', ') AS routines FROM our_routines() GROUP BY 1
    LOOP
        CONTINUE WHEN v_revoked.others IS NULL;
        EXECUTE format('REVOKE ALL ON ROUTINE %s FROM %s CASCADE', v_revoked.routines, v_revoked.others);
    END LOOP;

    FOR v_holder IN SELECT grantee, max(held) AS held FROM knowledge_base k, right_holders(k.name) GROUP BY grantee LOOP
        EXECUTE format(
            'GRANT USAGE ON SCHEMA %2$s TO %1$s; GRANT SELECT ON %3$s TO %1$s; GRANT EXECUTE ON ROUTINE %4$s TO %1$s',
            grantee_sql(v_holder.grantee), array_to_string(our_schemas(), ', '), c_views,
            (SELECT string_agg(signature, ', ') FROM our_routines() WHERE needs <= v_holder.held));
        CONTINUE WHEN v_holder.held <> 'ontology';
        EXECUTE format($sql$
            GRANT USAGE, CREATE ON SCHEMA ontomind_mapping TO %1$s;
            GRANT INSERT (kb_id, mapping_id, subject, object, change) ON pending_row TO %1$s;
            GRANT SELECT ON open_statement TO %1$s
        $sql$, grantee_sql(v_holder.grantee));
    END LOOP;
END
$$;

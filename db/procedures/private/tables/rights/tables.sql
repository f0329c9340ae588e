-- The privileges on a knowledge base's own schema, which follow from its rights.

-- The roles that were granted a right, each with its highest. Grantee 0 is PUBLIC.
CREATE OR REPLACE FUNCTION right_holders(p_kb_name text) RETURNS TABLE (grantee oid, held kb_right)
LANGUAGE sql STABLE AS $$
    SELECT entry.grantee, max(a_right)
    FROM unnest(enum_range(NULL::kb_right)) a_right, pg_class c, aclexplode(c.relacl) entry
    WHERE c.oid = to_regclass(right_marker(p_kb_name, a_right)) AND entry.privilege_type = right_privilege(a_right)
      AND entry.grantee <> c.relowner
    GROUP BY entry.grantee
$$;

CREATE OR REPLACE FUNCTION grantee_sql(p_grantee oid) RETURNS text LANGUAGE sql STABLE
RETURN CASE p_grantee WHEN 0 THEN 'PUBLIC' ELSE quote_ident(pg_get_userbyid(p_grantee)) END;

-- Those other than the owner in an access list, ready for REVOKE; NULL if there are none.
CREATE OR REPLACE FUNCTION others_in(p_acl aclitem[], p_owner oid) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT string_agg(DISTINCT grantee_sql(grantee), ', ') FROM aclexplode(p_acl) WHERE grantee <> p_owner);

-- Takes back what the owner's default privileges, which are meant for business tables, gave away.
CREATE OR REPLACE FUNCTION close_relation(p_relation regclass) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_others text := (
        SELECT others_in(
            nullif(relacl || ARRAY(SELECT unnest(attacl) FROM pg_attribute WHERE attrelid = p_relation), '{}'),
            relowner)
        FROM pg_class WHERE oid = p_relation);
BEGIN
    IF v_others IS NOT NULL THEN
        EXECUTE format('REVOKE ALL ON %s FROM %s CASCADE', p_relation, v_others);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION close_schema(p_schema text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_others text := (SELECT others_in(nspacl, nspowner) FROM pg_namespace WHERE nspname = p_schema::name);
BEGIN
    IF v_others IS NOT NULL THEN
        EXECUTE format('REVOKE ALL ON SCHEMA %I FROM %s CASCADE', p_schema, v_others);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION close_views(p_kb_name text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM close_schema(p_kb_name);
    PERFORM close_relation(format('%I.%I', p_kb_name, view)::regclass) FROM unnest(view_names()) view;
END
$$;

CREATE OR REPLACE FUNCTION table_privileges(p_right kb_right) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_right WHEN 'read' THEN 'SELECT' ELSE 'SELECT, INSERT, DELETE' END;

CREATE OR REPLACE FUNCTION share_new_table(p_kb_name text, p_table regclass, p_at_most kb_right DEFAULT NULL)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_holder record;
BEGIN
    PERFORM close_relation(p_table);
    FOR v_holder IN SELECT * FROM right_holders(p_kb_name) LOOP
        EXECUTE format('GRANT %s ON %s TO %s',
            table_privileges(least(v_holder.held, p_at_most)), p_table, grantee_sql(v_holder.grantee));
    END LOOP;
END
$$;

-- Leaves the role with just this right, or with none if that is NULL.
CREATE OR REPLACE FUNCTION set_right(p_kb kb, p_role oid, p_right kb_right) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_tables text := (SELECT string_agg(relation, ', ') FROM fact_tables(p_kb) WHERE to_regclass(relation) IS NOT NULL);
    v_views text := (SELECT string_agg(format('%I.%I', p_kb.name, view), ', ') FROM unnest(view_names()) view);
    v_markers text := (
        SELECT string_agg(right_marker(p_kb.name, a_right), ', ') FROM unnest(enum_range('write', p_right)) a_right);
BEGIN
    EXECUTE format('REVOKE SELECT, INSERT, DELETE ON %1$s, %2$s FROM %4$s; REVOKE USAGE ON SCHEMA %3$I FROM %4$s',
        v_tables, v_views, p_kb.name, grantee_sql(p_role));
    IF p_right IS NOT NULL THEN
        EXECUTE format('GRANT %5$s ON %1$s TO %4$s; GRANT SELECT ON %2$s TO %4$s; GRANT USAGE ON SCHEMA %3$I TO %4$s',
            v_tables, v_views, p_kb.name, grantee_sql(p_role), table_privileges(p_right));
    END IF;
    IF p_right >= 'write' THEN
        EXECUTE format('GRANT INSERT ON %s TO %s', v_markers, grantee_sql(p_role));
    END IF;
END
$$;

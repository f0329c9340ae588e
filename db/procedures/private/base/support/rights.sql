-- Who may do what. A right on a knowledge base is an ordinary privilege on one of its views, so role membership,
-- DROP OWNED and pg_dump treat it like any other. Nothing can be written through those views.

CREATE OR REPLACE FUNCTION right_marker(p_kb_name text, p_right kb_right) RETURNS text LANGUAGE sql STABLE
RETURN format('%I.%I', p_kb_name, CASE p_right WHEN 'ontology' THEN 'class' ELSE 'a_resource' END);

CREATE OR REPLACE FUNCTION right_privilege(p_right kb_right) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_right WHEN 'read' THEN 'SELECT' ELSE 'INSERT' END;

CREATE OR REPLACE FUNCTION has_right(p_role name, p_kb_name text, p_right kb_right) RETURNS boolean LANGUAGE sql STABLE
RETURN pg_has_role(p_role, current_user, 'USAGE')
    OR coalesce(has_table_privilege(p_role, to_regclass(right_marker(p_kb_name, p_right)), right_privilege(p_right)),
                false);

-- A SECURITY DEFINER routine cannot see who called it, only whose session it is. Its EXECUTE privilege, which
-- PostgreSQL checks against the very caller, is given only with the right that it needs.
CREATE OR REPLACE FUNCTION session_role() RETURNS name LANGUAGE sql STABLE
RETURN CASE WHEN current_setting('role') = 'none' THEN session_user
            -- The setting keeps the old name of a role that was renamed, which another may have now.
            WHEN pg_has_role(session_user, current_setting('role')::name, 'MEMBER') THEN current_setting('role')::name
            ELSE session_user END;

-- The id alone could recur after a restore into another cluster.
CREATE OR REPLACE FUNCTION transaction_mark() RETURNS text LANGUAGE sql STABLE
RETURN pg_current_xact_id_if_assigned()::text || ' ' || extract(epoch FROM transaction_timestamp())::text;

-- Good for one session, until its next transaction or until a right is revoked. See rights/views.sql.
CREATE OR REPLACE FUNCTION view_pass(p_secret uuid) RETURNS text LANGUAGE sql STABLE
RETURN encode(sha256(uuid_send(p_secret) || int4send(pg_backend_pid()) || timestamptz_send(now())), 'hex');

-- A mapping's expressions run in the session of whoever writes or refreshes, and must not borrow its rights. Only the
-- call stack shows that they are running: they could undo any setting. Forging a line of it can only take rights away.
CREATE OR REPLACE FUNCTION running_authors() RETURNS name[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- Fails in a parallel worker, whose stack does not show who started it.
    v_stack text := set_config('ontomind_private.is_leader', '', true);
BEGIN
    GET DIAGNOSTICS v_stack = PG_CONTEXT;
    IF strpos(v_stack, 'ontomind_mapping.') = 0 THEN
        RETURN '{}'::name[];
    END IF;
    RETURN ARRAY(SELECT mapping_author(running[1]::bigint)
                 FROM regexp_matches(v_stack, 'ontomind_mapping\.(?:run|scan|values)_([0-9]+)\(', 'g') running);
END
$$;

-- ANALYZE, autovacuum, REINDEX and REFRESH run a relation's expressions as its owner, in the session of another role.
-- A rewrite shows which relation that is. Otherwise all count that the session has locked to change, and each index
-- with an expression that it has read, as amcheck does.
CREATE OR REPLACE FUNCTION maintained_owners() RETURNS name[] LANGUAGE plpgsql AS $$
BEGIN
    -- PostgreSQL forbids this command during such work, before it looks for the name.
    DEALLOCATE "ontomind has no such statement";
    RETURN '{}'::name[];
EXCEPTION WHEN invalid_sql_statement_name THEN
    RETURN '{}'::name[];
WHEN insufficient_privilege THEN
    RETURN ARRAY(
        SELECT pg_get_userbyid(c.relowner)
        FROM pg_locks l LEFT JOIN pg_class c ON c.oid = l.relation
        WHERE l.pid = pg_backend_pid() AND pg_table_is_visible(l.relation) IS NOT NULL
          AND (l.mode NOT IN ('AccessShareLock', 'RowShareLock', 'SIReadLock') OR c.oid IS NULL OR EXISTS (
              SELECT FROM pg_index WHERE indexrelid = c.oid AND coalesce(indexprs, indpred) IS NOT NULL))
        ORDER BY coalesce(c.relrewrite, 0) = 0 FETCH FIRST ROW WITH TIES);
END
$$;

CREATE OR REPLACE FUNCTION all_may(p_roles name[], p_kb_name text, p_right kb_right) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_role name;
BEGIN
    FOREACH v_role IN ARRAY p_roles LOOP
        IF has_right(v_role, p_kb_name, p_right) IS NOT TRUE THEN
            RETURN false;
        END IF;
    END LOOP;
    RETURN true;
END
$$;

-- What is done with another role's privileges must be allowed to all of these.
CREATE OR REPLACE FUNCTION acting_roles() RETURNS name[] LANGUAGE sql
RETURN session_role() || running_authors() || maintained_owners();

-- Whatever lets a session write, it is told of facts only if all who act in it may read them.
CREATE OR REPLACE FUNCTION is_discreet(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(p_kb.discreet, NOT all_may(acting_roles(), p_kb.name, 'read'));
END
$$;

-- The row is there only while the reasoner writes to the tables in another role's session: see run_as_engine.
CREATE OR REPLACE FUNCTION is_engine_running() RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM engine_run WHERE ctid = nullif(current_setting('ontomind_private.run', true), '')::tid);
END
$$;

-- The triggers on a fact table are the owner's, and keep the owner's rights whoever sets them off.
CREATE OR REPLACE FUNCTION session_may(p_kb_name text, p_right kb_right) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT all_may(running_authors(), p_kb_name, p_right) THEN
        RETURN false;
    ELSIF current_setting('ontomind_private.view_pass', true) <> '' THEN
        RETURN p_right = 'read' AND EXISTS (
            SELECT FROM knowledge_base
            WHERE name = p_kb_name AND view_pass(secret) = current_setting('ontomind_private.view_pass', true));
    ELSIF NOT all_may(maintained_owners(), p_kb_name, p_right) THEN
        RETURN false;
    ELSIF has_right(session_role(), p_kb_name, p_right) THEN
        RETURN true;
    END IF;
    RETURN is_engine_running();
END
$$;

CREATE OR REPLACE FUNCTION require_right(p_kb_name text, p_right kb_right) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT session_may(p_kb_name, p_right) THEN
        PERFORM find_kb(p_kb_name);
        IF NOT all_may(running_authors(), p_kb_name, p_right) THEN
            PERFORM fail('not_allowed', format(
                'a mapping''s expression needs the right %s on the knowledge base %s, which its author lacks',
                p_right, p_kb_name));
        ELSIF NOT all_may(maintained_owners(), p_kb_name, p_right) THEN
            PERFORM fail('not_allowed', format(
                'the owner of a table or materialized view that this transaction is at work on lacks the right %s on '
                'the knowledge base %s', p_right, p_kb_name));
        END IF;
        PERFORM fail('not_allowed',
            format('the role %s may not %s the knowledge base %s', session_role(),
                   CASE p_right WHEN 'read' THEN 'read' WHEN 'write' THEN 'write facts to'
                                                        ELSE 'change the ontology of' END,
                   p_kb_name),
            p_hint => format('The owner can allow it: CALL ontomind.grant_right(%L, %L, kb => %L);',
                             p_right, session_role(), p_kb_name));
    END IF;
END
$$;

-- For views, which run their functions as whoever reads them.
CREATE OR REPLACE FUNCTION is_readable(p_kb_name text) RETURNS boolean LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN session_may(p_kb_name, 'read');
END
$$;

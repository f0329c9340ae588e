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
RETURN CASE current_setting('role') WHEN 'none' THEN session_user ELSE current_setting('role')::name END;

-- The id alone could recur after a restore into another cluster.
CREATE OR REPLACE FUNCTION transaction_mark() RETURNS text LANGUAGE sql STABLE
RETURN pg_current_xact_id_if_assigned()::text || ' ' || extract(epoch FROM transaction_timestamp())::text;

-- Good for one transaction of one session, so that it does not outlast the right. See rights/views.sql.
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

CREATE OR REPLACE FUNCTION running_authors_may(p_kb_name text, p_right kb_right) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_author name;
BEGIN
    FOREACH v_author IN ARRAY running_authors() LOOP
        IF has_right(v_author, p_kb_name, p_right) IS NOT TRUE THEN
            RETURN false;
        END IF;
    END LOOP;
    RETURN true;
END
$$;

-- What is done with another role's privileges must be allowed to all of these.
CREATE OR REPLACE FUNCTION acting_roles() RETURNS SETOF name LANGUAGE sql STABLE AS $$
    SELECT unnest(session_role() || running_authors())
$$;

-- The triggers on a fact table are the owner's, and keep the owner's rights whoever sets them off.
CREATE OR REPLACE FUNCTION session_may(p_kb_name text, p_right kb_right) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT running_authors_may(p_kb_name, p_right) THEN
        RETURN false;
    ELSIF current_setting('ontomind_private.view_pass', true) <> '' THEN
        RETURN p_right = 'read' AND EXISTS (
            SELECT FROM knowledge_base
            WHERE name = p_kb_name AND view_pass(secret) = current_setting('ontomind_private.view_pass', true));
    ELSIF has_right(session_role(), p_kb_name, p_right) THEN
        RETURN true;
    ELSIF current_setting('ontomind_private.run', true) <> '' THEN
        -- The row is there only while the reasoner writes to the tables: see run_as_engine.
        RETURN EXISTS (SELECT FROM engine_run WHERE ctid = current_setting('ontomind_private.run', true)::tid);
    END IF;
    RETURN false;
END
$$;

CREATE OR REPLACE FUNCTION require_right(p_kb_name text, p_right kb_right) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT session_may(p_kb_name, p_right) THEN
        PERFORM find_kb(p_kb_name);
        IF NOT running_authors_may(p_kb_name, p_right) THEN
            PERFORM fail('not_allowed', format(
                'a mapping''s expression needs the right %s on the knowledge base %s, which its author lacks',
                p_right, p_kb_name));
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

-- Opens a knowledge base for reading or writing. All locking is here.

CREATE OR REPLACE FUNCTION kb_name(p_name text) RETURNS text LANGUAGE sql STABLE
RETURN coalesce(p_name, nullif(current_setting('ontomind.kb', true), ''), 'onto');

CREATE OR REPLACE FUNCTION is_read_only() RETURNS boolean LANGUAGE sql STABLE
RETURN current_setting('transaction_read_only')::boolean;

CREATE OR REPLACE FUNCTION name_of_kb(p_id bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT name FROM knowledge_base WHERE id = p_id);
END
$$;

-- This and hold_kb check no right: they are for triggers, where the privilege on the table has been checked.
CREATE OR REPLACE FUNCTION find_kb(p_name text) RETURNS kb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kb kb;
BEGIN
    SELECT k.id, k.name, k.base_iri, k.unique_names, s.kinds, s.qualified_roles,
           false, false, false, false, NULL::uuid, '{}'::bigint[]
    INTO v_kb
    FROM knowledge_base k, LATERAL (SELECT * FROM rule_summary WHERE kb_id = k.id OFFSET 0) s
    WHERE k.name = p_name;

    IF p_name = '' THEN
        PERFORM fail('bad_value', 'the name of the knowledge base is empty');
    ELSIF NOT FOUND THEN
        PERFORM refuse_if_emptied();
        PERFORM fail('unknown_name', format('there is no knowledge base "%s"', clip(p_name)), p_hint =>
            coalesce('This database has ' || listing(ARRAY(
                SELECT name FROM knowledge_base WHERE session_may(name, 'read') ORDER BY name)) || '. ', '')
            || 'CALL ontomind.create_kb(name) makes a new one.');
    END IF;
    RETURN v_kb;
END
$$;

-- Whatever lets a session write, it is told of facts only if its own role may read them.
CREATE OR REPLACE FUNCTION as_writer(p_kb kb) RETURNS kb LANGUAGE plpgsql STABLE AS $$
BEGIN
    p_kb.discreet := NOT has_right(session_role(), p_kb.name, 'read');
    RETURN p_kb;
END
$$;

-- One writer at a time for each knowledge base. Updating a row, unlike an advisory lock, also makes a
-- REPEATABLE READ or SERIALIZABLE writer fail with 40001 if its snapshot misses another writer's commit.
CREATE OR REPLACE FUNCTION hold_kb(p_name text, p_quietly boolean DEFAULT false) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    v_transaction text;
    v_pass uuid;
    v_kb kb;
BEGIN
    PERFORM pg_current_xact_id();
    v_transaction := transaction_mark();
    -- A second round, since the knowledge base may have been created between the statements of the first.
    LOOP
        UPDATE writer_lock SET holder = v_transaction, pass = gen_random_uuid()
        WHERE name = p_name AND holder <> v_transaction
        RETURNING pass INTO v_pass;
        IF NOT FOUND THEN
            p_quietly := true;
            v_pass := (SELECT pass FROM writer_lock WHERE name = p_name AND holder = v_transaction);
        END IF;
        -- Only now, since the writer that we waited for may have changed it.
        v_kb := as_writer(find_kb(p_name));
        EXIT WHEN v_pass IS NOT NULL;
    END LOOP;
    v_kb.pass := v_pass;
    IF NOT p_quietly THEN
        PERFORM warn_of_stopped(v_kb, m) FROM mapping m WHERE kb_id = v_kb.id AND mapping_view(id) IS NULL;
    END IF;
    RETURN v_kb;
END
$$;

CREATE OR REPLACE FUNCTION open_kb(p_name text) RETURNS kb LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM require_right(kb_name(p_name), 'read');
    RETURN find_kb(kb_name(p_name));
END
$$;

CREATE OR REPLACE FUNCTION lock_kb(p_name text, p_right kb_right DEFAULT 'ontology') RETURNS kb LANGUAGE plpgsql AS $$
BEGIN
    PERFORM require_right(kb_name(p_name), p_right);
    RETURN hold_kb(kb_name(p_name), p_quietly => p_right = 'read');
END
$$;

-- Picks up a change of rules.
CREATE OR REPLACE FUNCTION reopen(p_kb kb) RETURNS kb LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT kinds, qualified_roles INTO p_kb.kinds, p_kb.qualified_roles FROM rule_summary WHERE kb_id = p_kb.id;
    RETURN p_kb;
END
$$;

CREATE OR REPLACE FUNCTION has_rules_that(p_kb kb, p_trait text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (p_kb).kinds && kinds_that(p_trait);

-- As with A ≡ ∃R.{a}. See publish/echoes.sql.
CREATE OR REPLACE FUNCTION has_echoes(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN has_rules_that(p_kb, 'echoes');

CREATE OR REPLACE FUNCTION has_equality(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN has_rules_that(p_kb, 'equates');

CREATE OR REPLACE FUNCTION contexts_read_facts(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN has_rules_that(p_kb, 'reads_facts');

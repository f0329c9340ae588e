-- Opens a knowledge base for reading or writing.

CREATE OR REPLACE FUNCTION kb_name(p_name text) RETURNS text LANGUAGE sql STABLE
RETURN coalesce(p_name, nullif(current_setting('ontomind.kb', true), ''), 'onto');

CREATE OR REPLACE FUNCTION is_read_only() RETURNS boolean LANGUAGE sql STABLE
RETURN current_setting('transaction_read_only')::boolean;

CREATE OR REPLACE FUNCTION name_of_kb(p_id bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT name FROM knowledge_base WHERE id = p_id);
END
$$;

CREATE OR REPLACE FUNCTION all_kbs() RETURNS TABLE (opened kb, timing text) LANGUAGE sql STABLE AS $$
    SELECT ROW(k.id, k.name, k.base_iri, k.unique_names, s.kinds, s.qualified_roles,
               false, false, NULL, false, false, '{}', k.derived_from, s.qualified_counts, NULL)::kb,
           k.timing::text
    FROM knowledge_base k, LATERAL (SELECT * FROM rule_summary WHERE kb_id = k.id OFFSET 0) s
$$;

-- This and hold_kb check no right: they are for triggers, where the privilege on the table has been checked.
CREATE OR REPLACE FUNCTION find_kb(p_name text) RETURNS kb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kb kb;
BEGIN
    SELECT (opened).* INTO v_kb FROM all_kbs() WHERE (opened).name = p_name;
    IF NOT FOUND OR p_name = '' THEN
        PERFORM fail('bad_value', 'the name of the knowledge base is empty') WHERE p_name = '';
        PERFORM refuse_if_emptied();
        PERFORM fail('unknown_name', format('there is no knowledge base "%s"', clip(p_name)), p_hint =>
            coalesce('This database has ' || listing(ARRAY(
                SELECT name FROM knowledge_base WHERE session_may(name, 'read') ORDER BY name)) || '. ', '')
            || 'CALL ontomind.create_kb(name) makes a new one.');
    END IF;
    RETURN v_kb;
END
$$;

-- A change of facts alone needs no more than a share, unless any of them can bear on every individual.
CREATE OR REPLACE FUNCTION hold_found(p_kb kb, p_quietly boolean, p_whole boolean) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    v_is_whole boolean;
    v_done text;
BEGIN
    IF current_setting(slot_setting(p_kb.id), true) <> '' THEN
        SELECT is_whole INTO v_is_whole FROM own_slot(p_kb);
    END IF;
    IF v_is_whole IS NULL THEN
        v_is_whole := p_whole OR has_global_rules(p_kb);
        v_done := pass_gate(p_kb, v_is_whole);
        -- A writer that we waited for may have changed it.
        p_kb := find_kb(p_kb.name);
    ELSE
        p_quietly := true;
    END IF;
    IF v_is_whole OR p_whole OR has_global_rules(p_kb) THEN
        p_kb.is_whole := v_is_whole OR widen_hold(p_kb, p_if_free => false);
    END IF;
    IF NOT p_quietly THEN
        PERFORM warn_of_stopped(p_kb, m) FROM mapping m
        WHERE kb_id = p_kb.id AND (paused OR to_regclass(generated_name('rows', id)) IS NULL);
    END IF;
    RETURN p_kb;
END
$$;

CREATE OR REPLACE FUNCTION hold_kb(p_name text, p_quietly boolean DEFAULT false, p_whole boolean DEFAULT true)
RETURNS kb LANGUAGE sql
RETURN hold_found(find_kb(p_name), p_quietly, p_whole);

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

CREATE OR REPLACE FUNCTION share_kb(p_name text) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    v_name text := kb_name(p_name);
    v_done text := require_right(v_name, 'write');
    v_kb kb := hold_kb(v_name, p_whole => false);
BEGIN
    -- All who act in the session have just been checked, so is_discreet need not look for them again.
    IF has_right(session_role(), v_name, 'read') THEN
        v_kb.discreet := false;
    END IF;
    RETURN v_kb;
END
$$;

-- Picks up a change of rules.
CREATE OR REPLACE FUNCTION reopen(p_kb kb) RETURNS kb LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT kinds, qualified_roles, qualified_counts INTO p_kb.kinds, p_kb.qualified_roles, p_kb.qualified_counts
    FROM rule_summary WHERE kb_id = p_kb.id;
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

CREATE OR REPLACE FUNCTION has_global_rules(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN 'global' = ANY ((p_kb).kinds);

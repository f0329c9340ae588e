-- Gives and takes the rights on a knowledge base: read, write and ontology, each of which includes those before it.

CREATE OR REPLACE PROCEDURE ontomind.grant_right(privilege text, role text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := lock_kb_privileges(kb);
    v_role oid := read_role(role);
    v_held kb_right := (SELECT held FROM right_holders(v_kb.name) WHERE grantee = v_role);
BEGIN
    IF v_held >= read_right(privilege) THEN
        PERFORM say(format('%s has the right %s already; nothing changed', role, v_held));
    END IF;
    PERFORM set_right(v_kb, v_role, greatest(v_held, read_right(privilege)));
    PERFORM align_shared_privileges();
END
$$;
COMMENT ON PROCEDURE ontomind.grant_right(text, text, text) IS
    'Gives a role the right read, write or ontology on a knowledge base. Each includes those before it.';

CREATE OR REPLACE PROCEDURE ontomind.revoke_right(privilege text, role text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := lock_kb_privileges(kb);
    v_role oid := read_role(role);
    v_right kb_right := read_right(privilege);
BEGIN
    IF NOT EXISTS (SELECT FROM right_holders(v_kb.name) WHERE grantee = v_role AND held >= v_right) THEN
        PERFORM say(format('%s was not granted the right %s; nothing changed', role, v_right));
        RETURN;
    END IF;
    PERFORM set_right(v_kb, v_role,
        (SELECT max(lower) FROM unnest(enum_range(NULL::kb_right)) lower WHERE lower < v_right));
    PERFORM refuse_while_mapped(
        ARRAY(SELECT m FROM mapping m
              WHERE kb_id = v_kb.id AND NOT has_right(mapping_author(id), v_kb.name, 'ontology')),
        format('the right of %s', role));
    UPDATE knowledge_base SET secret = DEFAULT WHERE id = v_kb.id;
    PERFORM align_shared_privileges();
END
$$;
COMMENT ON PROCEDURE ontomind.revoke_right(text, text, text) IS
    'Takes this right and the higher ones from a role, and leaves the lower ones.';

CREATE OR REPLACE FUNCTION granted_rights() RETURNS TABLE (kb text, role name, privilege text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY
    SELECT k.name, CASE h.grantee WHEN 0 THEN 'public' ELSE pg_get_userbyid(h.grantee) END, h.held::text
    FROM knowledge_base k, right_holders(k.name) h
    WHERE k.name > '' AND session_may(k.name, 'read');
END
$$;

CREATE OR REPLACE VIEW ontomind.rights AS SELECT * FROM granted_rights();
COMMENT ON VIEW ontomind.rights IS 'Each role''s highest right on each knowledge base that you may read.';

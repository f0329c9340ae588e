-- Reads the arguments of grant_right and revoke_right.

CREATE OR REPLACE FUNCTION read_right(p_right text) RETURNS kb_right LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF required(p_right, 'the right') <> ALL (enum_range(NULL::kb_right)::text[]) THEN
        PERFORM fail('bad_value', format('there is no right "%s"', clip(p_right)),
            p_hint => 'The rights are read, write and ontology.');
    END IF;
    RETURN p_right::kb_right;
END
$$;

CREATE OR REPLACE FUNCTION read_role(p_role text) RETURNS oid LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_role oid := (SELECT oid FROM pg_roles WHERE rolname::text = required(p_role, 'the role'));
BEGIN
    IF v_role IS NULL THEN
        PERFORM fail('unknown_name', format('there is no role "%s"', clip(p_role)),
            p_hint => 'Give the name as pg_roles shows it. PUBLIC cannot have rights.');
    ELSIF p_role = current_user THEN
        PERFORM fail('bad_value', format('%s owns the installation, and always has every right', p_role));
    END IF;
    RETURN v_role;
END
$$;

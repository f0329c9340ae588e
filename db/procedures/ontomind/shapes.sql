-- The SHACL shapes that `ontomind shapes add` has stored.

CREATE OR REPLACE FUNCTION ontomind.shapes(kb text DEFAULT NULL)
RETURNS TABLE (name text, shapes bigint, enforced boolean) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    SELECT s.name, (SELECT count(*) FROM targeted_shapes(s.tree)), s.is_enforced
    FROM shape_set s WHERE s.kb_id = v_kb.id ORDER BY s.name;
END
$$;
COMMENT ON FUNCTION ontomind.shapes(text) IS
    'The stored documents of shapes, how many shapes with a target each has, and whether it is enforced.';

CREATE OR REPLACE FUNCTION ontomind.violations(kb text DEFAULT NULL, asserted boolean DEFAULT false)
RETURNS TABLE (focus text, path text, value text, shape text, component text, severity text, message text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_asserted boolean := required(asserted, 'asserted');
BEGIN
    RETURN QUERY
    SELECT w.focus, w.path, w.value, w.shape, w.component, w.severity, w.message
    -- The copy is unpacked once, and not at each use.
    FROM (SELECT tree || '{}' AS tree FROM shape_set WHERE kb_id = v_kb.id ORDER BY name) s,
         results_in_words(v_kb, s.tree, ARRAY(SELECT r FROM all_shape_results(v_kb, s.tree, v_asserted) r)) w;
END
$$;
COMMENT ON FUNCTION ontomind.violations(text, boolean) IS
    'What breaks the stored shapes now. With asserted, the inferred facts are left out.';

CREATE OR REPLACE PROCEDURE ontomind.remove_shapes(name text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    IF NOT forget_shapes(v_kb, required(name, 'the name of the shapes')) THEN
        PERFORM fail('unknown_name', format('there are no shapes called "%s"', clip(name)),
            p_hint => 'ontomind.shapes() lists them, and so does the command: ontomind shapes list');
    END IF;
    PERFORM rewatch(v_kb);
    PERFORM say(format('removed the shapes of %s', clip(name)));
END
$$;
COMMENT ON PROCEDURE ontomind.remove_shapes(text, text) IS 'Removes a stored document of shapes, enforced or not.';

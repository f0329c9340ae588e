-- Deletes classes and properties, and their tables.

CREATE OR REPLACE PROCEDURE tbox_del.delete_class(c text, cascade boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM delete_entity(v_kb, require_own(require_class(v_kb, c)), cascade);
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_class(text, boolean, text) IS
    'Deletes a class and its table. Refuses while an axiom or fact uses it, unless cascade deletes those too.';

CREATE OR REPLACE PROCEDURE tbox_del.delete_property(p text, cascade boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM delete_entity(v_kb, require_own(require_property(v_kb, p)), cascade);
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_property(text, boolean, text) IS
    'Deletes a property and its table. Refuses while an axiom or fact uses it, unless cascade deletes those too.';

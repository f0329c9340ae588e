-- Deletes axioms.

CREATE OR REPLACE PROCEDURE tbox_del.delete_axiom(axiom text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM delete_axiom_tree(v_kb, read_axiom(v_kb, axiom));
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_axiom(text, text) IS
    'Withdraws an axiom in Manchester or functional syntax from all sources, with what followed only from it.';

CREATE OR REPLACE PROCEDURE tbox_del.delete_c_inclusion_axiom("left" text, "right" text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM delete_axiom_tree(v_kb, c_inclusion_tree(v_kb, "left", "right"));
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_c_inclusion_axiom(text, text, text) IS
    'Withdraws the axiom that every left is a right.';

CREATE OR REPLACE PROCEDURE tbox_del.delete_p_inclusion_axiom(sub text, super text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM delete_axiom_tree(v_kb, p_inclusion_tree(v_kb, sub, super));
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_p_inclusion_axiom(text, text, text) IS
    'Withdraws the axiom that the property sub implies super.';

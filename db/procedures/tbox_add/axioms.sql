-- Adds axioms.

CREATE OR REPLACE PROCEDURE tbox_add.add_axiom(
    axiom text, allow_unsatisfiable boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM add_axioms(v_kb, ARRAY[read_axiom(v_kb, axiom)], allow_unsatisfiable);
END
$$;
COMMENT ON PROCEDURE tbox_add.add_axiom(text, boolean, text) IS
    'Adds an axiom in Manchester or functional syntax, and infers what follows.';

CREATE OR REPLACE PROCEDURE tbox_add.add_c_inclusion_axiom(
    "left" text, "right" text, allow_unsatisfiable boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM add_axioms(v_kb, ARRAY[c_inclusion_tree(v_kb, "left", "right")], allow_unsatisfiable);
END
$$;
COMMENT ON PROCEDURE tbox_add.add_c_inclusion_axiom(text, text, boolean, text) IS
    'Adds the axiom that every left is a right. Each is a class or a class expression.';

CREATE OR REPLACE PROCEDURE tbox_add.add_p_inclusion_axiom(
    sub text, super text, allow_unsatisfiable boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM add_axioms(v_kb, ARRAY[p_inclusion_tree(v_kb, sub, super)], allow_unsatisfiable);
END
$$;
COMMENT ON PROCEDURE tbox_add.add_p_inclusion_axiom(text, text, boolean, text) IS
    'Adds the axiom that the property sub implies super. With not_of(p) as super, they are disjoint.';

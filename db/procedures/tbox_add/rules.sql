-- Adds rules.

CREATE OR REPLACE PROCEDURE tbox_add.add_rule(rule text, kb text DEFAULT NULL) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
BEGIN
    PERFORM add_axioms(v_kb, ARRAY[rule_statement(v_kb, read_rule(v_kb, rule))], false);
END
$$;
COMMENT ON PROCEDURE tbox_add.add_rule(text, text) IS
    'Adds a rule such as Large(?p) <- amount(?p, ?a), ?a > 1000, and infers what follows.';

-- Deletes class facts.

CREATE OR REPLACE PROCEDURE abox_del.delete_class_fact(individual text, class text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM delete_facts(kb, true, class, ARRAY[individual]);
END
$$;
COMMENT ON PROCEDURE abox_del.delete_class_fact(text, text, text) IS
    'Withdraws the assertion that an individual is in a class, with what followed only from it.';

CREATE OR REPLACE PROCEDURE abox_del.delete_class_facts(individuals text[], class text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM delete_facts(kb, true, class, individuals);
END
$$;
COMMENT ON PROCEDURE abox_del.delete_class_facts(text[], text, text) IS
    'Withdraws the assertions that these individuals are in a class, and reasons once.';

CREATE OR REPLACE FUNCTION abox_del.class_facts(individuals text[], class text, kb text DEFAULT NULL) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    RETURN delete_facts(kb, true, class, coalesce(individuals, '{}'));
END
$$;
COMMENT ON FUNCTION abox_del.class_facts(text[], text, text) IS
    'As delete_class_facts, and returns how many were asserted. NULL, which array_agg gives for no rows, is an empty '
    'list.';

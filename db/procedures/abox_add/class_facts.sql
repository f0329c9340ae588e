-- Adds class facts.

CREATE OR REPLACE PROCEDURE abox_add.add_class_fact(individual text, class text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM add_facts(kb, true, class, ARRAY[individual]);
END
$$;
COMMENT ON PROCEDURE abox_add.add_class_fact(text, text, text) IS
    'Asserts that an individual is in a class, and infers what follows.';

CREATE OR REPLACE PROCEDURE abox_add.add_class_facts(individuals text[], class text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM add_facts(kb, true, class, individuals);
END
$$;
COMMENT ON PROCEDURE abox_add.add_class_facts(text[], text, text) IS
    'Asserts that these individuals are in a class, and reasons once.';

CREATE OR REPLACE FUNCTION abox_add.class_facts(individuals text[], class text, kb text DEFAULT NULL) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    RETURN add_facts(kb, true, class, coalesce(individuals, '{}'));
END
$$;
COMMENT ON FUNCTION abox_add.class_facts(text[], text, text) IS
    'As add_class_facts, and returns how many were new. NULL, which array_agg gives for no rows, is an empty list.';

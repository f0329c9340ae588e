-- Questions about classes. Those that take an expression are volatile, since they may have to suppose something.

CREATE OR REPLACE FUNCTION tbox_qry.get_subclasses(c text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT unnest(entity_names(classes_related_to(v_kb, read_class(v_kb, c), false, direct)));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_subclasses(text, boolean, text) IS
    'The classes below a class or expression, its equivalents included.';

CREATE OR REPLACE FUNCTION tbox_qry.get_superclasses(c text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT unnest(entity_names(classes_related_to(v_kb, read_class(v_kb, c), true, direct)));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_superclasses(text, boolean, text) IS
    'The classes above a class or expression, its equivalents included.';

CREATE OR REPLACE FUNCTION tbox_qry.get_disjoint_classes(c text, kb text DEFAULT NULL) RETURNS TABLE (name text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_class pg_catalog.jsonb := read_class(v_kb, c);
BEGIN
    RETURN QUERY SELECT unnest(entity_names(CASE
        WHEN keyword(v_class) IS NULL THEN disjoint_classes(v_kb, class_id(v_kb.id, v_class))
        ELSE classes_below_expression(v_kb, construct('ObjectComplementOf', v_class)) END));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_disjoint_classes(text, text) IS
    'The classes that can share no member with a class or expression.';

CREATE OR REPLACE FUNCTION tbox_qry.is_satisfiable(c text, kb text DEFAULT NULL) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN NOT is_entailed(v_kb, construct('SubClassOf', read_class(v_kb, c), nothing_tree()));
END
$$;
COMMENT ON FUNCTION tbox_qry.is_satisfiable(text, text) IS 'Whether a class or expression can have a member.';

CREATE OR REPLACE FUNCTION tbox_qry.hierarchy(kb text DEFAULT NULL)
RETURNS TABLE (name text, parent text, equivalents text[], satisfiable boolean, label text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT * FROM hierarchy_of(v_kb, all_classes(v_kb), all_classes(v_kb)) ORDER BY 1, 2;
END
$$;
COMMENT ON FUNCTION tbox_qry.hierarchy(text) IS
    'A row for each class and direct parent. A root has no parent, and nor has an unsatisfiable class.';

CREATE OR REPLACE FUNCTION tbox_qry.table_of(name text, kb text DEFAULT NULL) RETURNS regclass
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_entity ontomind_private.entity := require_own(require_class_or_property(v_kb, name));
BEGIN
    RETURN CASE WHEN v_entity.table_name IS NOT NULL
                THEN fact_table(v_kb, v_entity.kind, v_entity.table_name)::regclass END;
END
$$;
COMMENT ON FUNCTION tbox_qry.table_of(text, text) IS
    'The table of a class or property; NULL while its facts are in an overflow table.';

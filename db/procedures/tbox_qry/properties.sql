-- Questions about properties.

CREATE OR REPLACE FUNCTION tbox_qry.get_subproperties(p text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    SELECT unnest(entity_names(related_properties(v_kb, read_property(v_kb, p), false, required(direct, 'direct'))));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_subproperties(text, boolean, text) IS
    'The properties that imply p, its equivalents included.';

CREATE OR REPLACE FUNCTION tbox_qry.get_superproperties(p text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    SELECT unnest(entity_names(related_properties(v_kb, read_property(v_kb, p), true, required(direct, 'direct'))));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_superproperties(text, boolean, text) IS
    'The properties that p implies, its equivalents included.';

CREATE OR REPLACE FUNCTION tbox_qry.get_domain(p text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_classes bigint[] := classes_above(v_kb, read_property(v_kb, p));
BEGIN
    RETURN QUERY
    SELECT unnest(entity_names(
        CASE WHEN required(direct, 'direct') THEN most_specific(v_kb, v_classes) ELSE v_classes END));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_domain(text, boolean, text) IS 'The classes that every subject of p is in.';

CREATE OR REPLACE FUNCTION tbox_qry.get_range(p text, direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_role bigint := read_property(v_kb, p);
    v_classes bigint[] := classes_above(v_kb, -v_role);
BEGIN
    RETURN QUERY
    SELECT unnest(entity_names(
        CASE WHEN required(direct, 'direct') THEN most_specific(v_kb, v_classes) ELSE v_classes END))
    UNION ALL
    (SELECT DISTINCT CASE WHEN keyword(a.tree -> 2) IS NULL THEN display_name(v_kb.base_iri, a.tree ->> 2)
                          ELSE functional_text(v_kb, a.tree -> 2) END
     FROM rules_above(v_role, 'data_test') r, axiom_by_id(r.axiom_id) a
     WHERE a.kind = 'DataPropertyRange'
     ORDER BY 1);
END
$$;
COMMENT ON FUNCTION tbox_qry.get_range(text, boolean, text) IS
    'The classes that every object of p is in. For a data property, the datatypes of its own range and of those of its '
    'super-properties.';

CREATE OR REPLACE FUNCTION tbox_qry.get_inverse(p text, kb text DEFAULT NULL) RETURNS TABLE (name text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_role bigint := read_property(v_kb, p);
BEGIN
    RETURN QUERY
    SELECT unnest(entity_names(ARRAY(SELECT role FROM super_roles(-v_role) WHERE is_sub_role(role, -v_role))));
END
$$;
COMMENT ON FUNCTION tbox_qry.get_inverse(text, text) IS 'The properties that are p, read backwards.';

-- Questions about individuals.

CREATE OR REPLACE FUNCTION abox_qry.get_instances(c text, kb text DEFAULT NULL) RETURNS TABLE (name text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_class pg_catalog.jsonb := read_class(v_kb, c);
BEGIN
    RETURN QUERY SELECT unnest(instances_of_class(v_kb, v_class));
END
$$;
COMMENT ON FUNCTION abox_qry.get_instances(text, text) IS 'The individuals in a class or expression.';

CREATE OR REPLACE FUNCTION abox_qry.get_classes(i text, kb text DEFAULT NULL) RETURNS TABLE (name text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_id bigint := individual_id(v_kb.id, read_individual(v_kb, i));
BEGIN
    RETURN QUERY SELECT unnest(entity_names(classes_of(v_kb, v_id)));
END
$$;
COMMENT ON FUNCTION abox_qry.get_classes(text, text) IS 'The classes that an individual is in.';

CREATE OR REPLACE FUNCTION abox_qry.get_mostspecific_classes(i text, kb text DEFAULT NULL) RETURNS TABLE (name text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_id bigint := individual_id(v_kb.id, read_individual(v_kb, i));
BEGIN
    RETURN QUERY SELECT unnest(entity_names(most_specific(v_kb, classes_of(v_kb, v_id))));
END
$$;
COMMENT ON FUNCTION abox_qry.get_mostspecific_classes(text, text) IS
    'The classes that an individual is in, but for those that lie above another of them.';

CREATE OR REPLACE FUNCTION pairs_of(p_role bigint) RETURNS TABLE (x bigint, y bigint) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT x.id, y.id FROM sub_roles(p_role) s, edges_with(s.role) e, names_of(e.x) x, names_of(e.y) y
$$;

CREATE OR REPLACE FUNCTION abox_qry.get_pairs(p text, kb text DEFAULT NULL) RETURNS TABLE (subject text, object text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_role bigint := read_property(v_kb, p);
BEGIN
    RETURN QUERY
    SELECT i.name, coalesce((SELECT name FROM individual_by_id(pair.y)), (SELECT lexical FROM literal_by_id(pair.y)))
    FROM pairs_of(v_role) pair, individual_by_id(pair.x) i
    ORDER BY 1, 2;
END
$$;
COMMENT ON FUNCTION abox_qry.get_pairs(text, text) IS 'The subjects and objects of a property.';

CREATE OR REPLACE FUNCTION facts_about(p_kb kb, p_id bigint)
RETURNS TABLE (predicate bigint, subject bigint, object bigint, asserted boolean, inferred boolean)
LANGUAGE sql STABLE AS $$
    SELECT class, p_id, 0, class = ANY (n.shown_stated), class = ANY (n.shown_inferred)
    FROM node_by_id(p_id) n, unnest(set_of(n.shown_stated || n.shown_inferred)) class
    UNION ALL
    SELECT * FROM unnest(rows_without_echoes(p_kb, property_rows(p_kb, ARRAY(
        SELECT DISTINCT ROW(t.p, t.x, t.y)::fact
        FROM canonical_of(p_id) c, facts_touched(p_kb, edges_of_nodes(p_kb, ARRAY[c.id])) t
        WHERE p_id IN (t.x, t.y)))))
$$;

CREATE OR REPLACE FUNCTION abox_qry.describe(i text, kb text DEFAULT NULL)
RETURNS TABLE (fact text, predicate text, subject text, object text, asserted boolean, inferred boolean)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_id bigint := individual_id(v_kb.id, read_individual(v_kb, i));
BEGIN
    RETURN QUERY
    SELECT fact_text(v_kb, r.predicate, r.subject, r.object), e.name, (SELECT name FROM individual_by_id(r.subject)),
           coalesce((SELECT name FROM individual_by_id(r.object)), (SELECT lexical FROM literal_by_id(r.object))),
           r.asserted, r.inferred
    FROM facts_about(v_kb, v_id) r, entity_by_id(r.predicate) e
    ORDER BY r.object <> 0, r.subject <> v_id, 1;
END
$$;
COMMENT ON FUNCTION abox_qry.describe(text, text) IS
    'Every fact in which the individual takes part. A class fact has no object.';

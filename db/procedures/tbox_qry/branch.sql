-- One branch of the class hierarchy.

CREATE OR REPLACE FUNCTION hierarchy_of(p_kb kb, p_classes bigint[])
RETURNS TABLE (name text, parent text, equivalents text[], satisfiable boolean, label text) LANGUAGE sql STABLE AS $$
    SELECT e.name, parent.name, entity_names(related.equal), nothing() <> ALL (c.concepts),
           opaque_label((p_kb).id, e.iri)
    FROM unnest(p_classes) class, entity_by_id(class) e, context_by_root(e.id) c,
    LATERAL (SELECT array_agg(above.root) FILTER (WHERE e.id = ANY (above.concepts)) AS equal,
                    array_agg(above.root) FILTER (WHERE e.id <> ALL (above.concepts)) AS strict
             FROM unnest(c.concepts) concept, context_by_root(concept) above
             WHERE is_named((p_kb).id, concept) AND concept <> e.id AND nothing() <> ALL (c.concepts)) related
    LEFT JOIN LATERAL unnest(entity_names(most_specific(p_kb, related.strict))) parent (name) ON true
$$;

-- The classes, and those up to so many levels below them.
CREATE OR REPLACE FUNCTION classes_within(p_kb kb, p_classes bigint[], p_levels integer) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_level bigint[] := p_classes;
BEGIN
    FOR v_depth IN 1 .. p_levels LOOP
        v_level := minus(
            ARRAY(SELECT unnest(related_classes(p_kb, class, false, true)) FROM unnest(v_level) class), p_classes);
        EXIT WHEN NOT has_any(v_level);
        p_classes := p_classes || v_level;
    END LOOP;
    RETURN p_classes;
END
$$;

CREATE OR REPLACE FUNCTION tbox_qry.branch(c text, levels integer DEFAULT NULL, kb text DEFAULT NULL)
RETURNS TABLE (name text, parent text, equivalents text[], satisfiable boolean, label text)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_class pg_catalog.jsonb := read_class(v_kb, c);
    v_root bigint := CASE WHEN keyword(v_class) IS NULL THEN class_id(v_kb.id, v_class) END;
    v_classes bigint[];
BEGIN
    IF levels < 0 THEN
        PERFORM fail('bad_value', 'levels is negative');
    ELSIF NOT coalesce(is_named(v_kb.id, v_root), false) THEN
        v_classes := classes_related_to(v_kb, v_class, false, false);
        v_classes := CASE WHEN levels IS NULL OR v_root = nothing() THEN v_classes
                          ELSE classes_within(v_kb, most_general(v_kb, v_classes), levels) END;
    ELSIF levels IS NULL OR is_unsatisfiable(v_root) THEN
        v_classes := classes_below(v_kb, v_root);
    ELSE
        v_classes := classes_within(v_kb, ARRAY(
            SELECT class FROM unnest(classes_above(v_kb, v_root)) class WHERE is_subclass(class, v_root)), levels);
    END IF;

    RETURN QUERY
    WITH every_link AS MATERIALIZED (
        -- An unsatisfiable class is below every other, and so belongs to no branch but its own.
        SELECT * FROM hierarchy_of(v_kb, ARRAY(
            SELECT class FROM unnest(set_of(v_classes)) class
            WHERE v_root IN (class, nothing()) OR NOT is_unsatisfiable(class)))
    ), marked AS (
        SELECT l.*, coalesce(l.parent IN (SELECT other.name FROM every_link other), false) AS is_inside
        FROM every_link l
    ), judged AS (
        SELECT m.*, bool_or(m.is_inside) OVER (PARTITION BY m.name) AS has_parent FROM marked m
    )
    SELECT DISTINCT j.name, CASE WHEN j.is_inside THEN j.parent END, j.equivalents, j.satisfiable, j.label
    FROM judged j WHERE j.is_inside = j.has_parent
    ORDER BY 1, 2;
END
$$;
COMMENT ON FUNCTION tbox_qry.branch(text, integer, text) IS
    'The rows of hierarchy() for a class or expression and what is below it, down to so many levels under the top.';

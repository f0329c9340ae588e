-- One branch of the class hierarchy.

-- Parents are looked for only among p_among.
CREATE OR REPLACE FUNCTION hierarchy_of(p_kb kb, p_classes bigint[], p_among bigint[])
RETURNS TABLE (name text, parent text, equivalents text[], satisfiable boolean, label text) LANGUAGE sql STABLE AS $$
    SELECT e.name, parent.name, CASE WHEN related.equal IS NULL THEN '{}' ELSE entity_names(related.equal) END,
           nothing() <> ALL (c.concepts), opaque_label((p_kb).id, e.iri)
    FROM unnest(p_classes) class, entity_by_id(class) e, context_by_root(e.id) c,
    LATERAL (SELECT array_agg(above.root) FILTER (WHERE e.id = ANY (above.concepts)) AS equal,
                    array_agg(above.root) FILTER (WHERE e.id <> ALL (above.concepts)) AS strict
             FROM (SELECT concept FROM unnest(c.concepts) concept
                   -- In a CASE, the list is hashed once.
                   WHERE CASE WHEN concept <> e.id THEN concept IN (SELECT unnest(p_among)) END OFFSET 0) other,
                  context_by_root(other.concept) above
             WHERE nothing() <> ALL (c.concepts)) related
    LEFT JOIN LATERAL unnest(entity_names(
        CASE WHEN cardinality(related.strict) > 1 THEN most_specific(p_kb, related.strict) ELSE related.strict END
    )) parent (name) ON true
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
    v_branch bigint[];
    v_shown bigint[];
BEGIN
    IF levels < 0 THEN
        PERFORM fail('bad_value', 'levels is negative');
    END IF;
    v_branch := CASE WHEN v_root IS NULL THEN set_of(classes_related_to(v_kb, v_class, false, false))
                     ELSE classes_below(v_kb, v_root) END;
    -- An unsatisfiable class is below every other, and so belongs to no branch but its own.
    IF is_unsatisfiable(v_root) THEN
        v_shown := CASE v_root WHEN nothing() THEN v_branch ELSE ARRAY[v_root] END;
    ELSE
        v_branch := minus(v_branch, classes_below(v_kb, nothing()));
        v_shown := CASE WHEN levels IS NULL THEN v_branch ELSE classes_within(v_kb, CASE
            WHEN is_named(v_kb.id, v_root)
                THEN ARRAY(SELECT class FROM unnest(classes_above(v_kb, v_root)) class WHERE is_subclass(class, v_root))
            ELSE most_general(v_kb, v_branch) END, levels) END;
    END IF;
    RETURN QUERY
    SELECT * FROM hierarchy_of(v_kb, v_shown, v_branch) h
    WHERE levels IS NULL OR h.parent IS NULL OR h.parent IN (SELECT unnest(entity_names(v_shown)))
    ORDER BY 1, 2;
END
$$;
COMMENT ON FUNCTION tbox_qry.branch(text, integer, text) IS
    'The rows of hierarchy() for a class or expression and what is below it, down to so many levels under the top.';

-- Protégé's DL query: what lies in, below and above a class expression.

CREATE OR REPLACE FUNCTION instances_of_class(p_kb kb, p_class jsonb) RETURNS text[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN CASE WHEN p_class = nothing_tree() THEN '{}'
                WHEN keyword(p_class) IS NULL THEN instance_names(class_id(p_kb.id, p_class))
                ELSE instances_of_expression(p_kb, p_class) END;
END
$$;

CREATE OR REPLACE FUNCTION abox_qry.class_query(
    c text, relations text[] DEFAULT '{subclasses,instances}', direct boolean DEFAULT false, kb text DEFAULT NULL)
RETURNS TABLE (name text, relation text, label text, iri text) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_class pg_catalog.jsonb := read_class(v_kb, c);
    v_relation pg_catalog.text;
    v_classes bigint[];
    v_names pg_catalog.text[];
BEGIN
    IF NOT required(relations, 'relations') <@ '{superclasses,subclasses,instances}' THEN
        PERFORM fail('bad_value', 'the relations are superclasses, subclasses and instances');
    END IF;
    FOREACH v_relation IN ARRAY '{superclasses,subclasses}'::text[] LOOP
        CONTINUE WHEN v_relation <> ALL (relations);
        v_classes := classes_related_to(v_kb, v_class, v_relation = 'superclasses', direct);
        RETURN QUERY
        SELECT e.name, concat(CASE WHEN is_unsatisfiable(e.id) THEN 'unsatisfiable ' END, left(v_relation, -2)),
               opaque_label(v_kb.id, e.iri), e.iri
        FROM unnest(set_of(v_classes)) class, entity_by_id(class) e
        ORDER BY 2, 1;
    END LOOP;
    IF 'instances' = ANY (relations) THEN
        v_names := instances_of_class(v_kb, v_class);
        RETURN QUERY
        SELECT DISTINCT i.name, 'instance', opaque_label(v_kb.id, i.iri), i.iri
        FROM unnest(v_names) wanted, LATERAL (SELECT * FROM individual x WHERE x.name = wanted OFFSET 0) i
        WHERE i.kb_id = v_kb.id
        ORDER BY 1;
    END IF;
    PERFORM say_if_incomplete(v_kb, 'these are the answers that are proved, and there may be more');
END
$$;
COMMENT ON FUNCTION abox_qry.class_query(text, text[], boolean, text) IS
    'The superclasses, subclasses or instances of a class or expression, each with its relation to it.';

-- Reads the class and property hierarchies from the contexts and the role inclusions.

CREATE OR REPLACE FUNCTION all_classes(p_kb kb) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT id FROM entity WHERE kb_id = p_kb.id AND kind = 'class');
END
$$;

CREATE OR REPLACE FUNCTION is_subclass(p_sub bigint, p_super bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN p_sub = nothing() OR EXISTS (SELECT FROM context_by_root(p_sub) WHERE concepts && ARRAY[p_super, nothing()]);
END
$$;

-- The classes that every instance of a class, or of "has some P", belongs to.
CREATE OR REPLACE FUNCTION classes_above(p_kb kb, p_concept bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_unsatisfiable(p_concept) THEN
        RETURN all_classes(p_kb);
    END IF;
    RETURN ARRAY(
        SELECT e.id FROM context_by_root(p_concept) c, unnest(c.concepts) concept, entity_by_id(concept) e
        WHERE e.kind = 'class');
END
$$;

CREATE OR REPLACE FUNCTION classes_below(p_kb kb, p_class bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT e.id
        FROM unnest(ARRAY[p_class, nothing()]) concept, contexts_with(ARRAY[concept]) c, entity_by_id(c.root) e
        WHERE e.kind = 'class' AND e.kb_id = p_kb.id);
END
$$;

-- Each satisfiable one of the classes, with each class that is strictly above it.
CREATE OR REPLACE FUNCTION strict_inclusions(p_kb kb, p_classes bigint[]) RETURNS TABLE (sub bigint, super bigint)
LANGUAGE sql STABLE AS $$
    SELECT c.root, above.root
    FROM unnest(p_classes) class, context_by_root(class) c, unnest(c.concepts) concept, context_by_root(concept) above
    WHERE is_named((p_kb).id, concept) AND nothing() <> ALL (c.concepts) AND class <> ALL (above.concepts)
$$;

CREATE OR REPLACE FUNCTION most_specific(p_kb kb, p_classes bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN minus(p_classes, ARRAY(SELECT super FROM strict_inclusions(p_kb, p_classes)));
END
$$;

CREATE OR REPLACE FUNCTION most_general(p_kb kb, p_classes bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT c.root FROM unnest(set_of(p_classes)) class, context_by_root(class) c
        WHERE nothing() <> ALL (c.concepts) AND NOT EXISTS (
            -- Stops at the first class above. In a CASE, the list is hashed once.
            SELECT FROM unnest(c.concepts) concept
            WHERE CASE WHEN is_named(p_kb.id, concept) AND concept <> class AND concept IN (SELECT unnest(p_classes))
                       THEN (SELECT class <> ALL (above.concepts) FROM context_by_root(concept) above) END
            OFFSET 0));
END
$$;

-- p_related are all the classes above, or below, some class; p_equal are those that are equivalent to it.
CREATE OR REPLACE FUNCTION nearest(p_kb kb, p_related bigint[], p_equal bigint[], p_upwards boolean) RETURNS bigint[]
LANGUAGE sql STABLE
RETURN p_equal || CASE WHEN p_upwards THEN most_specific(p_kb, minus(p_related, p_equal))
                       ELSE most_general(p_kb, minus(p_related, p_equal)) END;

CREATE OR REPLACE FUNCTION related_classes(p_kb kb, p_class bigint, p_upwards boolean, p_direct boolean)
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_related bigint[] := CASE WHEN p_upwards THEN classes_above(p_kb, p_class) ELSE classes_below(p_kb, p_class) END;
BEGIN
    IF p_direct THEN
        v_related := nearest(p_kb, v_related,
            CASE WHEN is_unsatisfiable(p_class) THEN classes_below(p_kb, nothing())
                 ELSE ARRAY(SELECT class FROM unnest(classes_above(p_kb, p_class)) class
                            WHERE is_subclass(class, p_class)) END, p_upwards);
    END IF;
    RETURN array_remove(v_related, p_class);
END
$$;

-- A property that can have no instance is below every other of its kind.
CREATE OR REPLACE FUNCTION is_subproperty(p_sub bigint, p_super bigint) RETURNS boolean LANGUAGE sql STABLE
RETURN is_sub_role(p_sub, p_super) OR is_unsatisfiable(p_sub);

CREATE OR REPLACE FUNCTION related_properties(p_kb kb, p_role bigint, p_upwards boolean, p_direct boolean)
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_related bigint[] := ARRAY(
        SELECT e.id FROM entity_by_id(abs(p_role)) own, entity e
        WHERE e.kb_id = p_kb.id AND e.kind = own.kind AND e.id <> p_role
          AND CASE WHEN p_upwards THEN is_subproperty(p_role, e.id) ELSE is_subproperty(e.id, p_role) END);
    v_strict bigint[];
BEGIN
    IF NOT p_direct THEN
        RETURN v_related;
    END IF;
    v_strict := ARRAY(
        SELECT id FROM unnest(v_related) id WHERE NOT (is_subproperty(id, p_role) AND is_subproperty(p_role, id)));
    RETURN minus(v_related, ARRAY(
        SELECT far FROM unnest(v_strict) far
        WHERE is_unsatisfiable(far) OR EXISTS (
            SELECT FROM unnest(v_strict) near
            WHERE is_subproperty(near, far) = p_upwards AND is_subproperty(far, near) <> p_upwards)));
END
$$;

CREATE OR REPLACE FUNCTION disjoint_classes(p_kb kb, p_class bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_concepts bigint[] := coalesce((SELECT concepts FROM context_by_root(p_class)), ARRAY[nothing()]);
BEGIN
    RETURN ARRAY(
        SELECT class FROM unnest(all_classes(p_kb)) class, context_by_root(class) c
        WHERE class <> p_class AND are_disjoint(p_kb, v_concepts, c.concepts));
END
$$;

CREATE OR REPLACE FUNCTION entity_names(p_ids bigint[]) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT e.name FROM (SELECT DISTINCT unnest(p_ids)) wanted (id), entity_by_id(wanted.id) e ORDER BY e.name);
END
$$;

CREATE OR REPLACE FUNCTION instance_names(p_concept bigint) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT i.name
        FROM contexts_with(ARRAY[p_concept]) c, nodes_in(c.id) n, names_of(n.id) alias, individual_by_id(alias.id) i
        ORDER BY i.name);
END
$$;

-- A name that is not stored still has the classes that everything has.
CREATE OR REPLACE FUNCTION classes_of(p_kb kb, p_individual bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce((SELECT named_among(p_kb.id, c.concepts) FROM canonical_of(p_individual) x, context_of(x.id) c),
                    classes_above(p_kb, p_kb.id));
END
$$;

-- All that is known of a name. Each part gives the first p_limit items of its sections, and how many there are in all.

-- A class, a property, an individual or a literal.
CREATE OR REPLACE FUNCTION item_text(p_kb kb, p_id bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(entity_text(p_kb, p_id),
        (SELECT labelled(kb_id, iri, shortest_name(p_kb, iri)) FROM individual_by_id(p_id)), term_text(p_id));
END
$$;

CREATE OR REPLACE FUNCTION fact_item(p_kb kb, p_predicate bigint, p_subject bigint, p_object bigint) RETURNS text
LANGUAGE sql STABLE
RETURN format('%s(%s)', item_text(p_kb, p_predicate),
              concat_ws(', ', item_text(p_kb, p_subject), item_text(p_kb, nullif(p_object, 0))));

CREATE OR REPLACE FUNCTION names_section(p_kb kb, p_section text, p_ids bigint[], p_limit integer)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE sql STABLE AS $$
    SELECT p_section, item_text(p_kb, id), total
    FROM (SELECT id, count(*) OVER () AS total FROM unnest(set_of(p_ids)) id ORDER BY id LIMIT p_limit) shown
    ORDER BY 2
$$;

-- The axioms that are about the name come first, and those that only use it in a section of their own.
CREATE OR REPLACE FUNCTION axiom_sections(p_kb kb, p_id bigint, p_iri text, p_limit integer)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE sql STABLE AS $$
    SELECT section, CASE WHEN is_rule(tree ->> 0) THEN rule_text(p_kb, tree) ELSE manchester_axiom_text(p_kb, tree) END
                    || CASE WHEN is_derived(id) THEN format('  [%s]', derived_mark()) ELSE '' END, total
    FROM (SELECT a.id, a.tree, s.section, count(*) OVER (PARTITION BY s.section) AS total,
                 row_number() OVER (PARTITION BY s.section ORDER BY a.kind LIKE 'Disjoint%', a.kind, a.id) AS place
          FROM axioms_mentioning(p_id) a, LATERAL (SELECT CASE
              WHEN a.tree ->> 1 = p_iri AND a.kind <> 'ClassAssertion'
                OR a.tree ? p_iri AND (a.kind ~ '^(Equivalent|Disjoint[^U]|Inverse|Same|Different)|Assertion$'
                                       OR keyword(a.tree -> 1) = 'ObjectPropertyChain')
              THEN 'axioms' ELSE 'used in' END) s (section)
          WHERE is_logical(a.kind)) ranked
    WHERE place <= p_limit OR p_limit IS NULL
    ORDER BY section, place
$$;

CREATE OR REPLACE FUNCTION class_sections(p_kb kb, p_class entity, p_limit integer)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_above bigint[];
    v_below bigint[];
BEGIN
    IF is_unsatisfiable(p_class.id) THEN
        RETURN QUERY SELECT 'equivalent to', 'owl:Nothing: it can have no member', 1::bigint;
        RETURN;
    END IF;
    v_above := related_classes(p_kb, p_class.id, true, true);
    v_below := related_classes(p_kb, p_class.id, false, true);
    RETURN QUERY
    SELECT s.*
    FROM (VALUES ('equivalent to', minus(v_above, minus(v_above, v_below))),
                 ('direct superclasses', minus(v_above, v_below)),
                 ('other superclasses', minus(classes_above(p_kb, p_class.id), v_above || p_class.id)),
                 ('direct subclasses', minus(v_below, v_above)),
                 ('instances', ARRAY(SELECT alias.id FROM contexts_with(ARRAY[p_class.id]) c, nodes_in(c.id) n,
                                                          names_of(n.id) alias))) part (title, ids),
         names_section(p_kb, part.title, part.ids, p_limit) s;
END
$$;

CREATE OR REPLACE FUNCTION property_sections(p_kb kb, p_id bigint, p_limit integer)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_above bigint[] := related_properties(p_kb, p_id, true, false);
    v_below bigint[] := related_properties(p_kb, p_id, false, false);
BEGIN
    RETURN QUERY
    SELECT s.*
    FROM (VALUES ('equivalent to', minus(v_above, minus(v_above, v_below))),
                 ('superproperties', minus(v_above, v_below)),
                 ('subproperties', minus(v_below, v_above)),
                 ('inverse of', named_among(p_kb.id,
                     ARRAY(SELECT role FROM super_roles(-p_id) WHERE is_sub_role(role, -p_id)))),
                 ('domain', most_specific(p_kb, classes_above(p_kb, p_id))),
                 ('range', most_specific(p_kb, classes_above(p_kb, -p_id)))) part (title, ids),
         names_section(p_kb, part.title, part.ids, p_limit) s;
    RETURN QUERY
    SELECT 'facts', fact_item(p_kb, p_id, shown.x, shown.y), shown.total
    FROM (SELECT x, y, count(*) OVER () AS total FROM pairs_of(p_id) ORDER BY x, y LIMIT p_limit) shown
    ORDER BY 2;
END
$$;

CREATE OR REPLACE FUNCTION individual_sections(p_kb kb, p_id bigint, p_limit integer)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE sql STABLE AS $$
    SELECT * FROM names_section(p_kb, 'same as',
        ARRAY(SELECT alias.id FROM canonical_of(p_id) c, names_of(c.id) alias WHERE alias.id <> p_id), p_limit)
    UNION ALL
    SELECT * FROM names_section(p_kb, 'most specific classes', most_specific(p_kb, classes_of(p_kb, p_id)), p_limit)
    UNION ALL
    (SELECT section, fact_item(p_kb, predicate, subject, object), total
     FROM (SELECT r.*, s.section, count(*) OVER (PARTITION BY s.section) AS total,
                  row_number() OVER (PARTITION BY s.section
                                     ORDER BY r.object <> 0, r.subject <> p_id, r.predicate, r.object) AS place
           FROM facts_about(p_kb, p_id) r,
                LATERAL (SELECT CASE WHEN r.asserted THEN 'asserted facts' ELSE 'inferred facts' END) s (section)
          ) ranked
     WHERE place <= p_limit OR p_limit IS NULL
     ORDER BY section, place)
$$;

CREATE OR REPLACE FUNCTION ontomind.describe(name text, max_items integer DEFAULT 20, kb text DEFAULT NULL)
RETURNS TABLE (section text, item text, total bigint) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    c_kinds CONSTANT ontomind_private.entity_kind[] := enum_range(NULL::entity_kind);
    v_kb ontomind_private.kb := open_kb(kb);
    v_iri pg_catalog.text := whole_iri(v_kb, name, c_kinds, true);
    v_individual bigint := individual_id(v_kb.id, v_iri);
    v_entity ontomind_private.entity;
BEGIN
    IF max_items < 1 THEN
        PERFORM fail('bad_value', 'max_items must be at least 1');
    ELSIF v_iri IS NULL THEN
        PERFORM fail_unknown(v_kb, token_text(name), c_kinds, true, true);
    END IF;
    RETURN QUERY SELECT 'IRI', v_iri, 1::bigint;
    RETURN QUERY
    SELECT 'annotations', manchester_name(v_kb, a.tree ->> 1) || ' ' || manchester_text(v_kb, a.tree -> 3), a.total
    FROM (SELECT x.tree, count(*) OVER () AS total
          FROM (SELECT * FROM axiom y
                WHERE y.kind IN ('AnnotationAssertion', 'Triple')
                  AND CASE y.kind WHEN 'Triple' THEN y.tree ->> 1 ELSE y.tree ->> 2 END = v_iri OFFSET 0) x
          WHERE x.kind = 'AnnotationAssertion' AND x.kb_id = v_kb.id
          ORDER BY x.tree ->> 1 <> rdfs('label'), x.tree ->> 1, x.id LIMIT max_items) a;

    -- A punned name is several things.
    FOR v_entity IN
        SELECT * FROM entities_by_iri(v_kb.id, v_iri)
        UNION ALL
        SELECT * FROM built_in_entity(v_kb, v_iri) WHERE is_built_in(v_iri)
        ORDER BY kind
    LOOP
        RETURN QUERY SELECT 'kind', kind_in_words(ARRAY[v_entity.kind]), 1::bigint;
        RETURN QUERY SELECT 'table', fact_table(v_kb, v_entity.kind, v_entity.table_name), 1::bigint
                     WHERE v_entity.table_name IS NOT NULL;
        IF v_entity.kind = 'class' THEN
            RETURN QUERY SELECT * FROM class_sections(v_kb, v_entity, max_items);
        ELSIF v_entity.kind IN ('object_property', 'data_property') AND v_entity.id IS NOT NULL THEN
            RETURN QUERY SELECT * FROM property_sections(v_kb, v_entity.id, max_items);
        END IF;
        RETURN QUERY SELECT * FROM axiom_sections(v_kb, v_entity.id, v_iri, max_items) WHERE NOT is_built_in(v_iri);
    END LOOP;
    IF v_individual IS NOT NULL THEN
        RETURN QUERY SELECT 'kind', 'individual', 1::bigint;
        RETURN QUERY SELECT * FROM individual_sections(v_kb, v_individual, max_items);
        RETURN QUERY SELECT * FROM axiom_sections(v_kb, v_individual, v_iri, max_items);
    END IF;
    PERFORM say_if_incomplete(v_kb, 'this is what is proved, and more may follow');
END
$$;
COMMENT ON FUNCTION ontomind.describe(text, integer, text) IS
    'All that is known of a class, property or individual: the first items of each section, and their total.';

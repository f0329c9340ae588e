-- The axioms that `ontomind export --inferred` adds, as trees.

-- Every class above each class, not only the nearest: the export is for readers that do not reason.
CREATE OR REPLACE FUNCTION class_hierarchy_trees(p_kb bigint) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
    SELECT jsonb_build_array(CASE WHEN e.id = ANY (above.concepts) THEN 'EquivalentClasses' ELSE 'SubClassOf' END,
                             e.iri, super.iri)
    FROM entity e, context_by_root(e.id) c, unnest(c.concepts) concept, entity_by_id(concept) super,
         context_by_root(concept) above
    WHERE e.kb_id = p_kb AND e.kind = 'class' AND nothing() <> ALL (c.concepts) AND is_named(p_kb, concept)
      AND super.kind = 'class' AND (e.id <> ALL (above.concepts) OR e.id < super.id)
    UNION ALL
    SELECT jsonb_build_array('SubClassOf', e.iri, owl('Nothing'))
    FROM contexts_with(ARRAY[nothing(), p_kb]) c, entity_by_id(c.root) e
    WHERE e.kind = 'class'
    UNION ALL
    SELECT jsonb_build_array('SubClassOf', owl('Thing'), e.iri)
    FROM context_by_root(p_kb) c, unnest(c.concepts) concept, entity_by_id(concept) e
    WHERE e.kind = 'class'
$$;

CREATE OR REPLACE FUNCTION property_hierarchy_trees(p_kb bigint) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
    SELECT CASE
        WHEN i.super = -i.sub THEN jsonb_build_array('SymmetricObjectProperty', sub.iri)
        WHEN i.super < 0 AND link.is_mutual THEN jsonb_build_array('InverseObjectProperties', sub.iri, super.iri)
        WHEN i.super < 0
            THEN jsonb_build_array('SubObjectPropertyOf', sub.iri, jsonb_build_array('ObjectInverseOf', super.iri))
        WHEN link.is_mutual THEN jsonb_build_array('Equivalent' || link.family || 'Properties', sub.iri, super.iri)
        ELSE jsonb_build_array('Sub' || link.family || 'PropertyOf', sub.iri, super.iri) END
    FROM role_inclusion i, entity_by_id(i.sub) sub, entity_by_id(abs(i.super)) super,
         LATERAL (SELECT is_sub_role(i.super, i.sub) AS is_mutual,
                         CASE sub.kind WHEN 'data_property' THEN 'Data' ELSE 'Object' END AS family) link
    WHERE i.kb_id = p_kb AND i.sub <> i.super AND (NOT link.is_mutual OR sub.id <= super.id)
    UNION ALL
    SELECT CASE e.kind
        WHEN 'data_property' THEN jsonb_build_array('SubDataPropertyOf', e.iri, owl('bottomDataProperty'))
        ELSE jsonb_build_array('SubObjectPropertyOf', e.iri, owl('bottomObjectProperty')) END
    FROM contexts_with(ARRAY[nothing(), p_kb]) c, entity_by_id(c.root) e
    WHERE e.kind IN ('object_property', 'data_property')
$$;

-- Each name with the first of its equals, since all the pairs of a large group would be millions.
CREATE OR REPLACE FUNCTION equality_trees(p_kb bigint) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
    SELECT jsonb_build_array('SameIndividual', canonical.iri, alias.iri)
    FROM (SELECT id, canonical_id FROM node WHERE canonical_id IS NOT NULL AND canonical_id <> id OFFSET 0) n,
         individual_by_id(n.id) alias, individual_by_id(n.canonical_id) canonical
    WHERE alias.kb_id = p_kb
$$;

CREATE OR REPLACE FUNCTION inferred_trees(p_kb bigint) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
    SELECT found.tree
    FROM (SELECT * FROM class_hierarchy_trees(p_kb)
          UNION ALL SELECT * FROM property_hierarchy_trees(p_kb)
          UNION ALL SELECT * FROM equality_trees(p_kb) OFFSET 0) found (tree)
    WHERE NOT EXISTS (
        SELECT FROM axiom_by_tree(p_kb,
            CASE found.tree ->> 0 WHEN 'SubClassOf' THEN found.tree ELSE canonical(found.tree) END) a
        WHERE NOT is_derived(a.id))
    ORDER BY (found.tree ->> 1) COLLATE "C", (found.tree ->> 0) COLLATE "C", (found.tree ->> 2) COLLATE "C"
$$;

-- The views in a knowledge base's schema, and the functions behind those that show the closed TBox.
--
-- A basic concept is a class, or "has some P": its id is that of P, negated for the inverse.

CREATE OR REPLACE FUNCTION basic_concept(p_kb bigint, p_class jsonb) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_class jsonb := simplified(p_class);
BEGIN
    RETURN CASE
        WHEN keyword(v_class) IS NULL THEN entity_id(p_kb, v_class #>> '{}', 'class')
        WHEN keyword(v_class) = 'ObjectSomeValuesFrom' AND v_class -> 2 = thing_tree()
            THEN named_role(p_kb, v_class -> 1, 'object_property')
        WHEN keyword(v_class) = 'DataSomeValuesFrom' AND v_class -> 2 = any_literal_tree()
            THEN named_role(p_kb, v_class -> 1, 'data_property')
    END;
END
$$;

-- NULL for a chain, and for a top or bottom property.
CREATE OR REPLACE FUNCTION named_role(p_kb bigint, p_property jsonb, p_kind entity_kind) RETURNS bigint
LANGUAGE sql STABLE
RETURN CASE WHEN keyword(p_property) = 'ObjectInverseOf' THEN -entity_id(p_kb, p_property ->> 1, p_kind)
            WHEN keyword(p_property) IS NULL THEN entity_id(p_kb, p_property #>> '{}', p_kind) END;

CREATE OR REPLACE FUNCTION basic_contexts(p_kb bigint) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT c.*
    FROM entity e, unnest(CASE e.kind WHEN 'object_property' THEN ARRAY[e.id, -e.id] ELSE ARRAY[e.id] END) concept,
         context_by_root(concept) c
    WHERE e.kb_id = p_kb AND e.kind IN ('class', 'object_property', 'data_property')
$$;

CREATE OR REPLACE FUNCTION basic_concepts_in(p_kb bigint, p_concepts bigint[]) RETURNS TABLE (concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT concept FROM unnest(p_concepts) concept WHERE is_named(p_kb, abs(concept))
    UNION
    SELECT s.role
    FROM all_rules_from(p_concepts) r, super_roles(r.role) s
    WHERE r.kind = ANY (kinds_that('needs_successor')) AND NOT is_helper(s.role)
    UNION
    SELECT b.id FROM contexts_with(ARRAY[p_kb]) c, LATERAL (SELECT c.root) b (id)
    WHERE nothing() = ANY (p_concepts) AND is_named(p_kb, abs(c.root))
$$;

-- The inclusions between basic concepts that are stated, or that hold between two of them.
CREATE OR REPLACE FUNCTION class_inclusion_rows(p_kb_name text, p_negative boolean)
RETURNS TABLE (axiom_id bigint, left_ids bigint[], right_id bigint, stated_in bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    WITH basic AS MATERIALIZED (
        SELECT root, concepts FROM basic_contexts(v_kb.id)
    ), inclusion (left_ids, right_id, stated_in) AS (
        SELECT ARRAY[b.root], above.concept, NULL::bigint
        FROM basic b, basic_concepts_in(v_kb.id, b.concepts) above
        WHERE NOT p_negative AND above.concept <> b.root
        UNION ALL
        SELECT ARRAY[one.root], other.root, NULL
        FROM basic one, basic other
        WHERE p_negative AND can_clash(v_kb.id)
          AND are_disjoint(v_kb, one.concepts, other.concepts)
        UNION ALL
        SELECT set_of(stated.ids), stated.right_id, a.id
        FROM axiom a, class_inclusions(a.tree) i, unnest(conjuncts(i.super)) part, LATERAL (
            SELECT ARRAY(SELECT basic_concept(v_kb.id, member) FROM unnest(conjuncts(i.sub)) member) AS ids,
                   basic_concept(v_kb.id, CASE WHEN p_negative THEN part -> 1 ELSE part END) AS right_id
            OFFSET 0) stated
        WHERE a.kb_id = v_kb.id AND is_logical(a.kind) AND (v_kb.derived_from IS NULL OR NOT is_derived(a.id))
          AND p_negative = coalesce(keyword(part) = 'ObjectComplementOf', false)
          AND array_position(stated.ids, NULL) IS NULL AND stated.right_id IS NOT NULL
    )
    SELECT hashtextextended(concat(p_negative, i.left_ids, i.right_id), 0) & 9223372036854775807,
           i.left_ids, i.right_id, min(i.stated_in)
    FROM inclusion i
    GROUP BY i.left_ids, i.right_id;
END
$$;

-- Whether a stated inclusion also follows without the axiom that states it.
CREATE OR REPLACE FUNCTION class_inclusion_is_implied(
    p_kb_name text, p_left bigint[], p_right bigint, p_negative boolean, p_axiom bigint)
RETURNS boolean LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_concepts bigint[];
BEGIN
    -- Rules are found by id alone, so the ids of another knowledge base would get its answers.
    IF EXISTS (SELECT FROM unnest(p_left || p_right) concept
               WHERE concept NOT IN (v_kb.id, nothing())
                 AND NOT EXISTS (SELECT FROM entity_by_id(abs(concept)) WHERE kb_id = v_kb.id)) THEN
        RETURN NULL;
    END IF;
    v_concepts := closure_in_memory(v_kb,
        set_of(ARRAY[unnamed(), v_kb.id] || p_left || CASE WHEN p_negative THEN p_right END), p_axiom);
    RETURN nothing() = ANY (v_concepts) OR (NOT p_negative AND (p_right = ANY (v_concepts) OR EXISTS (
        SELECT FROM all_rules_from(v_concepts) r, super_roles(r.role) s
        WHERE r.kind = ANY (kinds_that('needs_successor')) AND s.role = p_right
          AND r.axiom_id IS DISTINCT FROM p_axiom)));
END
$$;

CREATE OR REPLACE FUNCTION property_inclusion_rows(p_kb_name text)
RETURNS TABLE (axiom_id bigint, sub_id bigint, super_id bigint, inverse boolean, asserted boolean, inferred boolean)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    SELECT hashtextextended(concat(i.sub, ' ', i.super), 0) & 9223372036854775807,
           i.sub, abs(i.super), i.super < 0, stated.id IS NOT NULL,
           stated.id IS NULL OR is_provable(v_kb, subrole_goal(i.super, i.sub), p_without_axiom => stated.id)
    FROM role_inclusion i,
         LATERAL (SELECT min(r.axiom_id) AS id FROM rules_on(i.sub, 'subproperty') r
                  WHERE r.head_role = i.super AND r.origin = 'axiom') stated
    WHERE i.kb_id = v_kb.id AND i.sub <> i.super AND is_named(v_kb.id, i.sub) AND NOT is_helper(i.super);
END
$$;

-- These read tables that all knowledge bases share, and are no security barriers, since a join could then use no index.
-- A scan tries its cheapest filter first, so a reader's cheap function would see the rows that kb_id is to keep out.
-- The subscript says the same as kb_id, but costs nothing, and on a tie the view's own filter stays first.
CREATE OR REPLACE FUNCTION name_views(p_kb bigint) RETURNS TABLE (view text, query text) LANGUAGE sql STABLE AS $$
    SELECT view, format(query, format(
        $sql$('[%2$s:%2$s]={t}'::boolean[])[kb_slot] IS NOT NULL AND kb_id = %1$s$sql$, p_kb, p_kb % 2000000000))
    FROM (VALUES
        ('a_resource', $sql$
            SELECT i.id AS resource_id, i.name, i.iri, coalesce(n.canonical_id, i.id) AS canonical_id
            FROM individual i LEFT JOIN node n ON n.id = i.id
            WHERE %s$sql$),
        -- For key views. The capital keeps the name from blocking a table's.
        ('Namespaces', 'SELECT array_agg(iri) AS iris FROM namespace WHERE kb_id = ' || p_kb::text),
        ('class', $sql$
            SELECT e.id AS resource_id, e.name, e.iri, e.table_name
            FROM entity e JOIN knowledge_base k ON k.id = e.kb_id
            WHERE %s AND e.kind = 'class'$sql$),
        ('property', $sql$
            SELECT e.id AS resource_id, e.name, e.iri, e.table_name,
                   CASE e.kind WHEN 'data_property' THEN 'data' ELSE 'object' END AS kind
            FROM entity e JOIN knowledge_base k ON k.id = e.kb_id
            WHERE %s AND e.kind IN ('object_property', 'data_property')$sql$)) views (view, query)
$$;

-- Each view has a join or a function in it, so that PostgreSQL will not let anyone write through it.
CREATE OR REPLACE FUNCTION create_views(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_sign record;
BEGIN
    EXECUTE (SELECT string_agg(format('CREATE VIEW %I.%I AS %s', p_kb.name, view, query), '; ')
             FROM name_views(p_kb.id));
    EXECUTE format('CREATE VIEW %1$I.p_inclusion AS SELECT * FROM property_inclusion_rows(%1$L)', p_kb.name);

    FOR v_sign IN
        SELECT * FROM (VALUES ('c_pos_inclusion', false), ('c_neg_inclusion', true)) signs (stem, negative)
    LOOP
        EXECUTE format($sql$
            CREATE VIEW %1$I.%2$I AS
            SELECT axiom_id, right_id AS resource_id, stated_in IS NOT NULL AS asserted,
                   CASE WHEN stated_in IS NULL THEN true
                        ELSE class_inclusion_is_implied(%1$L, left_ids, right_id, %4$L, stated_in) END AS inferred,
                   cardinality(left_ids) AS nb_left_classes
            FROM class_inclusion_rows(%1$L, %4$L);

            CREATE VIEW %1$I.%3$I AS
            SELECT axiom_id, resource_id FROM class_inclusion_rows(%1$L, %4$L), unnest(left_ids) resource_id
        $sql$, p_kb.name, v_sign.stem || '_right', v_sign.stem || '_left', v_sign.negative);
    END LOOP;
    PERFORM create_pass_view(p_kb.name, p_kb.id);
    PERFORM comment_on_views(p_kb.name);
END
$$;

CREATE OR REPLACE FUNCTION comment_on_views(p_kb_name text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM comment_unless_set(format('%I.%I', p_kb_name, view), comment) FROM (VALUES
        ('a_resource', 'The individuals, with the ids that the fact tables use. Equal ones share canonical_id.'),
        ('class', 'The classes. table_name is NULL while the facts are in overflow_class_fact.'),
        ('property', 'The object and data properties. table_name is NULL while the facts are in an overflow table.'),
        ('Pass', 'Internal to OntoMinD: lets the views that create_view makes read with their owner''s right.'),
        ('Namespaces', 'Internal to OntoMinD: where key views look for a bare word.'),
        ('p_inclusion', 'Which property implies which. With inverse, sub(x, y) implies super(y, x).'),
        ('c_pos_inclusion_right', 'Each inclusion between basic classes, with the class on its right.'),
        ('c_pos_inclusion_left', 'The classes on the left of each row of c_pos_inclusion_right, by axiom_id.'),
        ('c_neg_inclusion_right', 'Each disjointness between basic classes, with the class on its right.'),
        ('c_neg_inclusion_left', 'The classes on the left of each row of c_neg_inclusion_right, by axiom_id.')
    ) comments (view, comment);
END
$$;

CREATE OR REPLACE FUNCTION view_names() RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY['a_resource', 'class', 'property', 'Namespaces', 'Pass', 'p_inclusion',
             'c_pos_inclusion_left', 'c_pos_inclusion_right', 'c_neg_inclusion_left', 'c_neg_inclusion_right'];

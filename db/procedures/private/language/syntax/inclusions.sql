-- Rewrites the many kinds of axiom as inclusions between classes, or between properties.

CREATE OR REPLACE FUNCTION class_inclusions(p_axiom jsonb) RETURNS TABLE (sub jsonb, super jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_axiom);
    v_first jsonb := p_axiom -> 1;
    v_second jsonb := p_axiom -> 2;
    v_family text := CASE WHEN v_keyword LIKE '%Data%' THEN 'Data' ELSE 'Object' END;
    v_count integer := operand_count(p_axiom);
BEGIN
    CASE v_keyword
    WHEN 'SubClassOf' THEN
        sub := v_first;
        super := v_second;
    WHEN 'EquivalentClasses' THEN
        FOR v_place IN 2 .. v_count LOOP
            sub := v_first;
            super := p_axiom -> v_place;
            RETURN NEXT;
            sub := super;
            super := v_first;
            RETURN NEXT;
        END LOOP;
        RETURN;
    WHEN 'DisjointClasses' THEN
        RETURN QUERY
        SELECT a.operand, construct('ObjectComplementOf', b.operand)
        FROM operands(p_axiom) a JOIN operands(p_axiom) b ON a.place < b.place;
        RETURN;
    WHEN 'DisjointUnion' THEN
        RETURN QUERY
        SELECT * FROM class_inclusions(
            construct('EquivalentClasses', v_first, '["ObjectUnionOf"]' || (p_axiom - 0 - 0)))
        UNION ALL
        SELECT * FROM class_inclusions('["DisjointClasses"]' || (p_axiom - 0 - 0));
        RETURN;
    WHEN 'ObjectPropertyDomain' THEN
        sub := construct('ObjectSomeValuesFrom', v_first, thing_tree());
        super := v_second;
    WHEN 'ObjectPropertyRange' THEN
        sub := construct('ObjectSomeValuesFrom', inverse_tree(v_first), thing_tree());
        super := v_second;
    WHEN 'DataPropertyDomain' THEN
        sub := construct('DataSomeValuesFrom', v_first, any_literal_tree());
        super := v_second;
    WHEN 'DataPropertyRange' THEN
        sub := construct('DataSomeValuesFrom', v_first, construct('DataComplementOf', v_second));
        super := nothing_tree();
    WHEN 'FunctionalObjectProperty', 'FunctionalDataProperty' THEN
        sub := thing_tree();
        super := construct(v_family || 'MaxCardinality', '1', v_first);
    WHEN 'InverseFunctionalObjectProperty' THEN
        sub := thing_tree();
        super := construct('ObjectMaxCardinality', '1', inverse_tree(v_first));
    WHEN 'ReflexiveObjectProperty' THEN
        sub := thing_tree();
        super := construct('ObjectHasSelf', v_first);
    WHEN 'IrreflexiveObjectProperty' THEN
        sub := construct('ObjectHasSelf', v_first);
        super := nothing_tree();
    WHEN 'ClassAssertion' THEN
        sub := construct('ObjectOneOf', v_second);
        super := v_first;
    WHEN 'ObjectPropertyAssertion', 'DataPropertyAssertion' THEN
        sub := construct('ObjectOneOf', v_second);
        super := construct(v_family || 'HasValue', v_first, p_axiom -> 3);
    WHEN 'NegativeObjectPropertyAssertion', 'NegativeDataPropertyAssertion' THEN
        sub := construct('ObjectOneOf', v_second);
        super := construct('ObjectComplementOf', construct(v_family || 'HasValue', v_first, p_axiom -> 3));
    ELSE
        RETURN;
    END CASE;
    RETURN NEXT;
END
$$;

-- sub may be a chain.
CREATE OR REPLACE FUNCTION property_inclusions(p_axiom jsonb) RETURNS TABLE (sub jsonb, super jsonb)
LANGUAGE sql STABLE AS $$
    SELECT p_axiom -> 1, p_axiom -> 2
    WHERE keyword(p_axiom) IN ('SubObjectPropertyOf', 'SubDataPropertyOf')
    UNION ALL
    SELECT a.operand, b.operand
    FROM operands(p_axiom) a JOIN operands(p_axiom) b ON a.place <> b.place AND 1 IN (a.place, b.place)
    WHERE keyword(p_axiom) IN ('EquivalentObjectProperties', 'EquivalentDataProperties')
    UNION ALL
    SELECT p_axiom -> place, inverse_tree(p_axiom -> (3 - place)) FROM generate_series(1, 2) place
    WHERE keyword(p_axiom) = 'InverseObjectProperties'
    UNION ALL
    SELECT p_axiom -> 1, inverse_tree(p_axiom -> 1)
    WHERE keyword(p_axiom) = 'SymmetricObjectProperty'
    UNION ALL
    SELECT construct('ObjectPropertyChain', p_axiom -> 1, p_axiom -> 1), p_axiom -> 1
    WHERE keyword(p_axiom) = 'TransitiveObjectProperty'
$$;

CREATE OR REPLACE FUNCTION disjoint_properties(p_axiom jsonb) RETURNS TABLE (one jsonb, other jsonb)
LANGUAGE sql STABLE AS $$
    SELECT a.operand, b.operand FROM operands(p_axiom) a JOIN operands(p_axiom) b ON a.place < b.place
    WHERE keyword(p_axiom) IN ('DisjointObjectProperties', 'DisjointDataProperties')
    UNION ALL
    SELECT p_axiom -> 1, inverse_tree(p_axiom -> 1)
    WHERE keyword(p_axiom) = 'AsymmetricObjectProperty'
$$;

-- The same class, with its outermost construct in the simplest form that says it.
CREATE OR REPLACE FUNCTION simplified(p_class jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_class);
    v_family text := CASE WHEN v_keyword LIKE 'Data%' THEN 'Data' ELSE 'Object' END;
    v_filler jsonb;
    v_some jsonb;
    v_inner jsonb;
BEGIN
    IF v_keyword LIKE '%Cardinality' THEN
        v_filler := coalesce(p_class -> 3, CASE v_family WHEN 'Data' THEN any_literal_tree() ELSE thing_tree() END);
        v_some := construct(v_family || 'SomeValuesFrom', p_class -> 2, v_filler);
        RETURN CASE
            WHEN v_keyword LIKE '%Min%' AND p_class -> 1 = '0' THEN thing_tree()
            WHEN v_keyword LIKE '%Min%' AND p_class -> 1 = '1' THEN simplified(v_some)
            WHEN p_class -> 1 = '0' THEN construct('ObjectComplementOf', v_some)
            WHEN v_keyword LIKE '%Exact%' THEN construct('ObjectIntersectionOf',
                construct(v_family || 'MaxCardinality', p_class -> 1, p_class -> 2, v_filler),
                construct(v_family || 'MinCardinality', p_class -> 1, p_class -> 2, v_filler))
            ELSE construct(v_keyword, p_class -> 1, p_class -> 2, v_filler)
        END;
    ELSIF v_keyword LIKE '%HasValue' THEN
        RETURN construct(v_family || 'SomeValuesFrom', p_class -> 1, construct(v_family || 'OneOf', p_class -> 2));
    ELSIF v_keyword IN ('ObjectIntersectionOf', 'ObjectUnionOf') AND operand_count(p_class) <= 1 THEN
        RETURN simplified(coalesce(p_class -> 1,
                                   CASE v_keyword WHEN 'ObjectUnionOf' THEN nothing_tree() ELSE thing_tree() END));
    ELSIF p_class = '["ObjectOneOf"]' THEN
        RETURN nothing_tree();
    ELSIF v_keyword = 'ObjectAllValuesFrom' AND p_class -> 2 = thing_tree() THEN
        RETURN thing_tree();
    ELSIF v_keyword = 'DataAllValuesFrom' THEN
        RETURN construct('ObjectComplementOf',
                         construct('DataSomeValuesFrom', p_class -> 1, construct('DataComplementOf', p_class -> 2)));
    ELSIF v_keyword = 'ObjectComplementOf' THEN
        v_inner := simplified(p_class -> 1);
        RETURN CASE
            WHEN v_inner = thing_tree() THEN nothing_tree()
            WHEN v_inner = nothing_tree() THEN thing_tree()
            WHEN keyword(v_inner) = 'ObjectComplementOf' THEN simplified(v_inner -> 1)
            WHEN keyword(v_inner) = 'ObjectAllValuesFrom'
                THEN construct('ObjectSomeValuesFrom', v_inner -> 1, construct('ObjectComplementOf', v_inner -> 2))
            WHEN keyword(v_inner) LIKE '%MaxCardinality' THEN construct(replace(keyword(v_inner), 'Max', 'Min'),
                to_jsonb((v_inner -> 1)::numeric + 1), v_inner -> 2, v_inner -> 3)
            WHEN keyword(v_inner) LIKE '%MinCardinality' THEN construct(replace(keyword(v_inner), 'Min', 'Max'),
                to_jsonb((v_inner -> 1)::numeric - 1), v_inner -> 2, v_inner -> 3)
            ELSE construct('ObjectComplementOf', v_inner)
        END;
    END IF;
    RETURN p_class;
END
$$;

-- The members of an intersection, however it is nested; any other class is its own only member.
CREATE OR REPLACE FUNCTION conjuncts(p_class jsonb) RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_class jsonb := simplified(p_class);
    v_members jsonb[] := '{}'::jsonb[];
BEGIN
    IF keyword(v_class) IS DISTINCT FROM 'ObjectIntersectionOf' THEN
        RETURN ARRAY[v_class];
    END IF;
    FOR v_place IN 1 .. operand_count(v_class) LOOP
        v_members := v_members || conjuncts(v_class -> v_place);
    END LOOP;
    RETURN v_members;
END
$$;

-- The normal form of a whole axiom. Each axiom owns all the rules that it needs, its helpers' definitions
-- included, so deleting an axiom is deleting its rules.
--
-- A rule on roles is stored in both directions, as edges are, so that no later stage has to turn one round.

-- first ∘ second ⊑ head
CREATE OR REPLACE FUNCTION chain_rules(p_first bigint, p_second bigint, p_head bigint) RETURNS rule[]
LANGUAGE sql IMMUTABLE
RETURN ARRAY[new_rule('chain', role => p_first, second_role => p_second, head_role => p_head),
             new_rule('chain', role => -p_second, second_role => -p_first, head_role => -p_head)];

CREATE OR REPLACE FUNCTION subproperty_rules(p_sub bigint, p_super bigint) RETURNS rule[] LANGUAGE sql IMMUTABLE
RETURN ARRAY[new_rule('subproperty', role => p_sub, head_role => p_super),
             new_rule('subproperty', role => -p_sub, head_role => -p_super)];

CREATE OR REPLACE FUNCTION property_chain_rules(p_kb bigint, p_roles bigint[], p_head bigint) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_rules rule[];
    v_so_far bigint := p_roles[1];
    v_next bigint;
    v_steps bigint;
BEGIN
    IF cardinality(p_roles) = 1 THEN
        RETURN subproperty_rules(p_roles[1], p_head);
    END IF;
    v_rules := ARRAY[
        new_rule('path', body_roles => p_roles, head_role => p_head),
        new_rule('path', head_role => -p_head,
                 body_roles => ARRAY(SELECT -role FROM unnest(p_roles) WITH ORDINALITY AS r (role, place)
                                     ORDER BY place DESC))];

    -- Extending paths one step at a time, not joining paths to paths, keeps the work near the size of the result.
    IF p_roles = ARRAY[p_head, p_head] THEN
        v_steps := helper_role(p_kb, jsonb_build_array('steps', abs(p_head)));
        v_next := helper_role(p_kb, jsonb_build_array('closure', abs(p_head)));
        RETURN v_rules || new_rule('transitive', role => abs(p_head), second_role => v_steps, head_role => v_next)
            || chain_rules(v_steps, abs(p_head), v_next) || subproperty_rules(v_next, abs(p_head));
    END IF;

    FOR v_place IN 2 .. cardinality(p_roles) LOOP
        v_next := CASE WHEN v_place = cardinality(p_roles) THEN p_head
                       ELSE helper_role(p_kb, jsonb_build_array('chain', p_roles[:v_place])) END;
        v_rules := v_rules || chain_rules(v_so_far, p_roles[v_place], v_next);
        v_so_far := v_next;
    END LOOP;
    RETURN v_rules;
END
$$;

CREATE OR REPLACE FUNCTION property_axiom_rules(p_kb bigint, p_axiom jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_kind entity_kind :=
        CASE WHEN keyword(p_axiom) LIKE '%Data%' THEN 'data_property'::entity_kind ELSE 'object_property' END;
    v_rules rule[] := '{}'::rule[];
    v_pair record;
    v_members jsonb[];
BEGIN
    FOR v_pair IN SELECT * FROM property_inclusions(p_axiom) WHERE NOT is_top_property(super) LOOP
        v_members := CASE keyword(v_pair.sub)
            WHEN 'ObjectPropertyChain' THEN ARRAY(SELECT operand FROM operands(v_pair.sub))
            ELSE ARRAY[v_pair.sub] END;
        IF EXISTS (SELECT FROM unnest(v_members) m WHERE is_top_property(m)) THEN
            v_rules := v_rules
                || unused('the top property below another links every pair of individuals, and those are not listed');
            v_rules := v_rules || ARRAY(
                SELECT restriction('self', p_kb, top_role(p_kb), itself()) WHERE v_kind = 'object_property');
        END IF;
        v_rules := v_rules || property_chain_rules(p_kb,
            ARRAY(SELECT role_for(p_kb, m, v_kind) FROM unnest(v_members) m), role_for(p_kb, v_pair.super, v_kind));
    END LOOP;

    RETURN v_rules || ARRAY(
        SELECT CASE WHEN is_top_property(side.other)
                    THEN new_rule('existential', p_kb, nothing(), role_for(p_kb, side.one, v_kind))
                    ELSE new_rule('disjoint_roles', head => nothing(),
                                  role => role_for(p_kb, side.one, v_kind) * direction,
                                  second_role => role_for(p_kb, side.other, v_kind) * direction) END
        FROM disjoint_properties(p_axiom) d,
             LATERAL (VALUES (d.one, d.other), (d.other, d.one)) side (one, other),
             unnest(CASE v_kind WHEN 'data_property' THEN ARRAY[1] ELSE ARRAY[1, -1] END) direction);
END
$$;

CREATE OR REPLACE FUNCTION key_rules(p_kb bigint, p_axiom jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_class jsonb := simplified(p_axiom -> 1);
    -- Any two individuals share a value of a top property.
    v_roles bigint[] := ARRAY(
        SELECT role_for(p_kb, operand, list.kind)
        FROM (VALUES (2, 'object_property'::entity_kind), (3, 'data_property')) list (place, kind),
             operands(p_axiom -> list.place)
        WHERE NOT is_top_property(operand));
BEGIN
    IF NOT has_any(v_roles) THEN
        RETURN ARRAY[unused('a key has no property that tells individuals apart')];
    END IF;
    RETURN define_when(p_kb, v_class) || ARRAY(
        SELECT new_rule('key', concept_for(p_kb, 'when', v_class), role => role, body_roles => v_roles)
        FROM unnest(v_roles) role);
END
$$;

-- Nothing has a bottom property, in either direction.
CREATE OR REPLACE FUNCTION bottom_property_rules(p_kb bigint, p_axiom jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        SELECT new_rule('existential', p_kb, nothing(), role_for(p_kb, part))
        FROM parts(p_axiom, 'axiom')
        WHERE part #>> '{}' IN (owl('bottomObjectProperty'), owl('bottomDataProperty')));
END
$$;

CREATE OR REPLACE FUNCTION axiom_rules(p_kb bigint, p_axiom jsonb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_keyword text := keyword(p_axiom);
    v_rules rule[] := '{}'::rule[];
    v_pair record;
BEGIN
    CASE
    WHEN jsonb_path_exists(p_axiom,
            'strict $.** ? (@.type() == "array" && @.size() > 3 && @[0] like_regex "^Data(Some|All)")') THEN
        v_rules := ARRAY[unused('a restriction on several data properties at once has no meaning in OWL 2')];
    WHEN v_keyword = 'SubClassOf' THEN
        v_rules := class_inclusion_rules(p_kb, p_axiom -> 1, p_axiom -> 2);
    WHEN v_keyword = 'ClassAssertion' THEN
        v_rules := define_then(p_kb, simplified(p_axiom -> 1)) || new_rule('member',
            head => concept_for(p_kb, 'then', simplified(p_axiom -> 1)), target => individual_id(p_kb, p_axiom ->> 2));
    WHEN v_keyword = 'SameIndividual' THEN
        v_rules := ARRAY(
            SELECT new_rule('same', target => individual_id(p_kb, side.one),
                            other_target => individual_id(p_kb, side.other))
            FROM operands(p_axiom) o,
                 LATERAL (VALUES (p_axiom ->> 1, o.operand #>> '{}'),
                                 (o.operand #>> '{}', p_axiom ->> 1)) side (one, other)
            WHERE side.one <> side.other);
    WHEN v_keyword = 'DifferentIndividuals' THEN
        v_rules := ARRAY(
            SELECT CASE WHEN count(*) = 1
                        THEN new_rule('different', target => individual_id(p_kb, operand #>> '{}'))
                        ELSE new_rule('member', head => nothing(), target => individual_id(p_kb, operand #>> '{}')) END
            FROM operands(p_axiom) GROUP BY operand);
    WHEN v_keyword = 'HasKey' THEN
        v_rules := key_rules(p_kb, p_axiom);
    WHEN v_keyword = 'MalformedRule' THEN
        RETURN ARRAY[unused(p_axiom ->> 1)];
    WHEN v_keyword = 'DLSafeRule' AND is_turned_off(p_axiom) THEN
        RETURN ARRAY[unused(turned_off_reason())];
    WHEN is_rule(v_keyword) THEN
        v_rules := clause_rules(p_kb, p_axiom);
    WHEN NOT grammar() ? v_keyword THEN
        v_rules := ARRAY[unused('it is not an OWL 2 axiom')];
    WHEN v_keyword ~
         '^(Sub|Equivalent|Disjoint)(Object|Data)Propert|^(Inverse|Symmetric|Asymmetric|Transitive)Object' THEN
        v_rules := property_axiom_rules(p_kb, p_axiom);
    ELSE
        FOR v_pair IN SELECT * FROM class_inclusions(p_axiom) LOOP
            v_rules := v_rules || class_inclusion_rules(p_kb, v_pair.sub, v_pair.super);
        END LOOP;
    END CASE;

    IF strpos(p_axiom::text, '"Facet"') > 0 THEN
        v_rules := v_rules || ARRAY(SELECT unused(problem) FROM facet_problems(p_axiom) problem);
    END IF;
    IF strpos(p_axiom::text, owl('bottom')) > 0 THEN
        v_rules := v_rules || bottom_property_rules(p_kb, p_axiom);
    END IF;
    RETURN v_rules;
END
$$;

CREATE OR REPLACE FUNCTION is_logical(p_keyword text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_keyword NOT IN ('Declaration', 'Ontology', 'AnnotatedFact', 'AnnotationAssertion', 'SubAnnotationPropertyOf',
                         'AnnotationPropertyDomain', 'AnnotationPropertyRange');

CREATE OR REPLACE FUNCTION normal_form(p_kb bigint, p_axioms bigint[]) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH normalised AS MATERIALIZED (
            -- Most axioms of a large ontology have one of these two shapes. What they mention is in order.
            SELECT a.id, CASE
                WHEN a.kind = 'SubClassOf' AND cardinality(a.mentions) = 2
                     AND keyword(a.tree -> 1) IS NULL AND keyword(a.tree -> 2) IS NULL
                THEN ARRAY[new_rule('subclass', a.mentions[1], a.mentions[2])]
                WHEN a.kind = 'SubClassOf' AND cardinality(a.mentions) = 3
                     AND keyword(a.tree -> 1) IS NULL AND keyword(a.tree -> 2) = 'ObjectSomeValuesFrom'
                     AND keyword(a.tree -> 2 -> 1) IS NULL AND keyword(a.tree -> 2 -> 2) IS NULL
                THEN ARRAY[restriction('witness', a.mentions[1], a.mentions[2], a.mentions[3])]
                ELSE axiom_rules(p_kb, a.tree) END AS rules
            FROM unnest(p_axioms) wanted, axiom_by_id(wanted) a
            WHERE is_logical(a.kind)
        )
        SELECT r FROM normalised n, finished_rules(p_kb, 'axiom', n.rules, n.id) r);
END
$$;

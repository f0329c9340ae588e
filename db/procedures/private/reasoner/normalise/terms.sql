-- The ids that stand for expressions in rules, and the making of rules.
--
-- A complex class has two helpers. ["when", class] is derived from the class's parts, for the left of a rule;
-- ["then", class] implies its parts, for the right.

CREATE OR REPLACE FUNCTION helper_for(p_kb bigint, p_meaning jsonb) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    v_id bigint := (SELECT id FROM helper WHERE meaning = p_meaning AND kb_id = p_kb);
BEGIN
    IF v_id IS NULL THEN
        INSERT INTO helper (kb_id, meaning) VALUES (p_kb, p_meaning) RETURNING id INTO v_id;
    END IF;
    RETURN v_id;
END
$$;

CREATE OR REPLACE FUNCTION helper_meaning(p_id bigint) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT meaning FROM helper WHERE id = abs(p_id));
END
$$;

CREATE OR REPLACE FUNCTION class_id(p_kb bigint, p_class jsonb) RETURNS bigint LANGUAGE sql STABLE
RETURN CASE p_class WHEN thing_tree() THEN p_kb WHEN nothing_tree() THEN nothing()
                    ELSE entity_id(p_kb, p_class #>> '{}', 'class') END;

-- p_class must be simplified.
CREATE OR REPLACE FUNCTION concept_for(p_kb bigint, p_side text, p_class jsonb) RETURNS bigint LANGUAGE sql
RETURN CASE WHEN keyword(p_class) IS NULL THEN class_id(p_kb, p_class)
            ELSE helper_for(p_kb, jsonb_build_array(p_side, p_class)) END;

CREATE OR REPLACE FUNCTION add_roles(p_kb bigint, p_roles bigint[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO role_inclusion (kb_id, sub, super)
    SELECT p_kb, role * direction, role * direction FROM unnest(p_roles) role, unnest(ARRAY[1, -1]) direction
    ON CONFLICT DO NOTHING;
END
$$;

CREATE OR REPLACE FUNCTION helper_role(p_kb bigint, p_meaning jsonb) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    v_role bigint := helper_for(p_kb, p_meaning);
BEGIN
    PERFORM add_roles(p_kb, ARRAY[v_role]);
    RETURN v_role;
END
$$;

CREATE OR REPLACE FUNCTION role_for(p_kb bigint, p_property jsonb, p_kind entity_kind DEFAULT 'object_property')
RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    RETURN CASE WHEN keyword(p_property) = 'ObjectInverseOf' THEN -role_for(p_kb, p_property -> 1)
                WHEN is_built_in(p_property #>> '{}') THEN helper_role(p_kb, jsonb_build_array('built_in', p_property))
                ELSE entity_id(p_kb, p_property #>> '{}', p_kind) END;
END
$$;

CREATE OR REPLACE FUNCTION top_role(p_kb bigint) RETURNS bigint LANGUAGE sql
RETURN role_for(p_kb, to_jsonb(owl('topObjectProperty')));

CREATE OR REPLACE FUNCTION is_top_property(p_property jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_property ->> 1, p_property ->> 0) IN (owl('topObjectProperty'), owl('topDataProperty'));

-- Replaces each defined datatype with its definition. One that is defined by itself stays unknown.
CREATE OR REPLACE FUNCTION expanded_range(p_kb bigint, p_range jsonb, p_open jsonb[] DEFAULT '{}') RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_definition jsonb;
BEGIN
    IF keyword(p_range) IS NOT NULL THEN
        RETURN construct(keyword(p_range),
            VARIADIC ARRAY(SELECT expanded_range(p_kb, operand, p_open) FROM operands(p_range)));
    ELSIF jsonb_typeof(p_range) = 'string' AND value_space(p_range #>> '{}') IS NULL AND p_range <> ALL (p_open) THEN
        SELECT tree -> 2 INTO v_definition
        FROM axiom
        WHERE kb_id = p_kb AND kind = 'DatatypeDefinition' AND tree -> 1 = p_range
        ORDER BY id LIMIT 1;
    END IF;
    RETURN CASE WHEN v_definition IS NULL THEN p_range ELSE expanded_range(p_kb, v_definition, p_open || p_range) END;
END
$$;

CREATE OR REPLACE FUNCTION new_rule(
    kind rule_kind, premise bigint DEFAULT NULL, head bigint DEFAULT NULL, role bigint DEFAULT NULL,
    filler bigint DEFAULT NULL, second_role bigint DEFAULT NULL, head_role bigint DEFAULT NULL,
    target bigint DEFAULT NULL, other_target bigint DEFAULT NULL, body bigint[] DEFAULT NULL,
    body_roles bigint[] DEFAULT NULL, data_range jsonb DEFAULT NULL, reason text DEFAULT NULL,
    axiom_id bigint DEFAULT NULL, other_axioms bigint[] DEFAULT NULL, plan jsonb DEFAULT NULL)
RETURNS rule LANGUAGE sql IMMUTABLE AS $$
    SELECT ROW(NULL, NULL, NULL, axiom_id, other_axioms, kind, premise, body, role, second_role, target, head,
               data_range, filler, head_role, body_roles, other_target, reason, plan)::rule
$$;

-- premise ⊑ ∃role.filler, or a number of them.
CREATE OR REPLACE FUNCTION restriction(p_kind rule_kind, p_premise bigint, p_role bigint, p_filler bigint) RETURNS rule
LANGUAGE sql IMMUTABLE
RETURN new_rule(p_kind, p_premise, role => p_role, filler => p_filler);

-- The same rule, as one that follows from these axioms.
CREATE OR REPLACE FUNCTION cited(p_rule rule, p_axiom bigint, p_other_axioms bigint[]) RETURNS rule
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    p_rule.axiom_id := p_axiom;
    p_rule.other_axioms := array_remove(set_of(p_other_axioms), p_axiom);
    RETURN p_rule;
END
$$;

CREATE OR REPLACE FUNCTION unused(p_reason text) RETURNS rule LANGUAGE sql IMMUTABLE
RETURN new_rule('unused', reason => p_reason);

-- ⊓ body ⊑ head. It watches the highest id: a helper, if there is one, which fewer things have than a class.
CREATE OR REPLACE FUNCTION local_rule(p_kb bigint, p_body bigint[], p_head bigint) RETURNS rule
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_body bigint[] := array_remove(p_body, p_kb);
BEGIN
    IF cardinality(v_body) > 1 THEN
        v_body := set_of(v_body);
    END IF;
    IF cardinality(v_body) > 1 THEN
        RETURN new_rule('conjunction', v_body[cardinality(v_body)], p_head, body => v_body);
    END IF;
    RETURN new_rule('subclass', coalesce(v_body[1], p_kb), p_head);
END
$$;

-- Makes rules ready to store: without duplicates, and without those that can never add anything.
CREATE OR REPLACE FUNCTION finished_rules(
    p_kb bigint, p_origin rule_origin, p_rules rule[], p_axiom bigint DEFAULT NULL)
RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT DISTINCT NULL::bigint, p_kb, p_origin, coalesce(r.axiom_id, p_axiom), r.other_axioms,
           r.kind, r.premise, r.body, r.role, r.second_role, r.target, r.head,
           r.data_range, r.filler, r.head_role, r.body_roles, r.other_target, r.reason, r.plan
    FROM unnest(p_rules) r
    WHERE (nothing() = ANY (rule_body(r))) IS NOT TRUE AND r.head IS DISTINCT FROM p_kb
      AND NOT (r.kind = ANY (kinds_that('is_local')) AND r.head = ANY (rule_body(r)))
      AND NOT (r.kind = 'subproperty' AND r.role = r.head_role)
$$;

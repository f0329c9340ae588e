-- Rules that follow from the reflexive and the universal roles. They are worked out again after each change of axioms.

-- A chain whose other members are all reflexive puts the one that is left below its head. This does not read
-- role_inclusion, which has the old results in it.
CREATE OR REPLACE FUNCTION shortcut_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_stated rule[] := ARRAY(SELECT r FROM rules_of_kind(p_kb, 'subproperty') r);
    v_known rule[];
    v_rules rule[] := '{}'::rule[];
BEGIN
    WHILE cardinality(v_rules) IS DISTINCT FROM cardinality(v_known) LOOP
        v_known := v_rules;
        v_rules := ARRAY(
            WITH RECURSIVE reflexive (role, axiom_id) AS (
                SELECT role * direction, axiom_id FROM rules_of_kind(p_kb, 'self'), unnest(ARRAY[1, -1]) direction
                WHERE premise = p_kb
                UNION
                SELECT s.head_role, r.axiom_id FROM reflexive r JOIN unnest(v_stated || v_known) s USING (role)
            )
            SELECT new_rule('subproperty', role => kept.role, head_role => p.head_role, axiom_id => p.axiom_id,
                            other_axioms => set_of(ARRAY(SELECT axiom_id FROM reflexive WHERE role = ANY (rest))))
            FROM rules_of_kind(p_kb, 'path') p, unnest(p.body_roles) WITH ORDINALITY kept (role, place),
                 LATERAL (SELECT p.body_roles[:place - 1] || p.body_roles[place + 1:]) others (rest)
            WHERE rest <@ ARRAY(SELECT role FROM reflexive));
    END LOOP;
    RETURN v_rules;
END
$$;

CREATE OR REPLACE FUNCTION has_universal_roles(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN 'self' = ANY (p_kb.kinds) AND EXISTS (
        SELECT FROM rules_of_kind(p_kb.id, 'self') WHERE helper_meaning(role) ->> 1 = owl('topObjectProperty'));
END
$$;

-- A role above the top property tests a link as the top property does, and leaves none to a role that it excludes.
CREATE OR REPLACE FUNCTION universal_rules(p_kb bigint, p_rules rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_top bigint := top_role(p_kb);
BEGIN
    RETURN ARRAY(
        SELECT cited(made, r.axiom_id, r.other_axioms || role_axioms(v_top * direction, r.role))
        FROM unnest(p_rules || ARRAY(SELECT d FROM rules_of_kind(p_kb, 'disjoint_roles') d)) r,
             unnest(ARRAY[1, -1]) direction,
             unnest(CASE WHEN NOT is_sub_role(v_top * direction, r.role) THEN NULL
                         WHEN r.kind = 'existential'
                         THEN existential_rules(p_kb, to_jsonb(owl('topObjectProperty')), r.premise, r.head)
                         WHEN r.kind = 'disjoint_roles'
                         THEN ARRAY[new_rule('existential', p_kb, nothing(), r.second_role)] END) made);
END
$$;

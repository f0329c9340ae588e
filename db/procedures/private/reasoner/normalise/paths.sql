-- Makes ∃R.A ⊑ B see the chains below R where they run through unnamed individuals, which have no edges.
--
-- Each state of the automaton of R becomes a helper, "from here the rest of such a chain leads to an A", and each
-- transition a rule. Where that would be large, composed.sql takes over if it can.

CREATE OR REPLACE FUNCTION witness_roles(p_kb bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT witness_roles FROM rule_summary WHERE kb_id = p_kb);
END
$$;

-- A domain that the first member of each chain has too needs no automaton. OWL 2 EL demands that of every range.
CREATE OR REPLACE FUNCTION is_inherited_domain(p_rule rule) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(p_rule.premise = p_rule.kb_id, false) AND NOT EXISTS (
        SELECT FROM sub_roles(p_rule.role) s, rules_into_role(s.role, 'path') p
        WHERE NOT EXISTS (
            SELECT FROM super_roles(p.body_roles[1]) first, LATERAL (
                SELECT * FROM rule WHERE premise = p.kb_id AND kind = 'existential' AND role = first.role OFFSET 0) r
            WHERE r.origin = 'axiom' AND r.head = p_rule.head OFFSET 0));
END
$$;

CREATE OR REPLACE FUNCTION path_rules(p_kb bigint, p_existentials rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_live bigint[];
    v_composed bigint[];
BEGIN
    IF NOT has_any(p_existentials) THEN
        RETURN '{}'::rule[];
    END IF;
    v_live := live_roles(p_kb);
    v_composed := ARRAY(
        SELECT role FROM (SELECT DISTINCT abs(role) FROM unnest(p_existentials) OFFSET 0) r (role)
        WHERE CASE WHEN role = ANY (v_live) AND is_composite(role) THEN is_better_composed(p_kb, role, v_live) END);
    RETURN composing_rules(p_kb, v_composed) || ARRAY(
        WITH by_role AS MATERIALIZED (
            SELECT r.role, r.premise = p_kb AS is_domain, array_agg(r) AS rules
            FROM unnest(p_existentials) r
            WHERE r.role = ANY (v_live) AND r.role <> ALL (v_composed) AND NOT is_inherited_domain(r)
            GROUP BY 1, 2
        ), template AS MATERIALIZED (
            SELECT b.rules, t.*
            FROM by_role b, LATERAL (
                SELECT array_agg(t) AS steps,
                       ARRAY(SELECT DISTINCT unnest(array_agg(source)) EXCEPT SELECT 'in') AS states
                FROM path_template(b.role, v_live, b.is_domain) t
                -- That is the rule itself.
                WHERE (source, destination) <> ('in', 'out')) t
            WHERE t.steps IS NOT NULL
        ), instance AS MATERIALIZED (
            SELECT r.axiom_id, t.steps,
                   jsonb_build_object('in', r.head, 'out', r.premise) || (
                       SELECT jsonb_object_agg(state, helper_for(p_kb, jsonb_build_array('path', state, r.premise)))
                       FROM unnest(t.states) state) AS concepts
            FROM template t, unnest(t.rules) r
        )
        SELECT new_rule(CASE WHEN s.role IS NULL THEN 'subclass' ELSE 'existential' END::rule_kind,
                        (i.concepts -> s.destination)::bigint, (i.concepts -> s.source)::bigint, s.role,
                        axiom_id => i.axiom_id, other_axioms => s.axioms)
        FROM instance i, unnest(i.steps) s);
END
$$;

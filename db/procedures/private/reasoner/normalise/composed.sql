-- An automaton can double with each level of the role hierarchy. Where links only lead away from their parents, as in
-- OWL 2 EL, the links themselves are composed instead: ∃S.∃T.F ⊑ ∃R.F for each chain S ∘ T ⊑ R and each witness F. That
-- is polynomial, but for shallow chains it takes more rules, since witnesses are many.

-- The roles whose links can be part of a chain that implies this one.
CREATE OR REPLACE FUNCTION roles_within(p_role bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE
SET work_mem = '256kB' AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE within (role) AS (
            SELECT role FROM sub_roles(p_role)
            UNION
            SELECT s.role FROM within w, rules_into_role(w.role, 'path') p, unnest(p.body_roles) part, sub_roles(part) s
        )
        SELECT role FROM within);
END
$$;

CREATE OR REPLACE FUNCTION is_better_composed(p_kb bigint, p_role bigint, p_live bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_small CONSTANT integer := 100;
    v_within bigint[] := roles_within(p_role);
BEGIN
    IF 0 > ANY (v_within) OR EXISTS (SELECT FROM rules_of_kind(p_kb, 'nominal'))
       OR cardinality(role_automaton(p_role, p_live, false, 'in', 'out', NULL, '{}', c_small)) <= c_small THEN
        RETURN false;
    END IF;
    RETURN NOT EXISTS (SELECT FROM rules_that(p_kb, 'needs_witness')
                       WHERE -role = ANY (v_within) OR (kind = 'self' AND role = ANY (v_within)))
       AND NOT EXISTS (SELECT FROM rules_of_kind(p_kb, 'existential') r, sub_roles(-r.role) s
                       WHERE r.role < 0 AND r.premise <> p_kb AND s.role = ANY (v_within));
END
$$;

CREATE OR REPLACE FUNCTION has_composed_links(p_kb bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM rule WHERE kb_id = p_kb AND origin = 'path' AND kind = 'witness');
END
$$;

CREATE OR REPLACE FUNCTION composing_rules(p_kb bigint, p_roles bigint[]) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_within bigint[] := set_of(ARRAY(SELECT unnest(roles_within(role)) FROM unnest(p_roles) role));
    v_rules rule[] := '{}'::rule[];
    v_witness record;
    v_filler bigint;
    v_chain rule;
    v_onward bigint;
    v_here bigint;
BEGIN
    IF NOT has_any(p_roles) THEN
        RETURN v_rules;
    END IF;
    -- A witness is its filler, together with the ranges of its role.
    FOR v_witness IN
        SELECT concepts, min(axiom_id) AS axiom_id
        FROM (SELECT w.axiom_id, set_of(w.filler || ARRAY(
                  SELECT r.head FROM super_roles(-w.role) s, LATERAL (
                      SELECT head FROM rule
                      WHERE premise = p_kb AND kind = 'existential' AND role = s.role AND origin = 'axiom' OFFSET 0) r))
              FROM rules_of_kind(p_kb, 'witness') w WHERE w.role = ANY (v_within)) w (axiom_id, concepts)
        GROUP BY concepts
    LOOP
        v_filler := v_witness.concepts[1];
        IF cardinality(v_witness.concepts) > 1 THEN
            v_filler := helper_for(p_kb, jsonb_build_array('all', v_witness.concepts));
            v_rules := v_rules || cited(local_rule(p_kb, v_witness.concepts, v_filler), v_witness.axiom_id, NULL)
                || ARRAY(SELECT new_rule('subclass', v_filler, part, axiom_id => v_witness.axiom_id)
                         FROM unnest(v_witness.concepts) part);
        END IF;
        FOR v_chain IN SELECT p.* FROM unnest(v_within) head, rules_into_role(head, 'path') p LOOP
            v_onward := v_filler;
            FOR v_place IN REVERSE cardinality(v_chain.body_roles) .. 1 LOOP
                v_here := helper_for(p_kb, jsonb_build_array('reaches', v_chain.body_roles[v_place], v_onward));
                v_rules := v_rules || new_rule('existential', v_onward, v_here, v_chain.body_roles[v_place],
                                               axiom_id => v_chain.axiom_id);
                v_onward := v_here;
            END LOOP;
            v_rules := v_rules || new_rule('witness', v_here, role => v_chain.head_role, filler => v_filler,
                                           axiom_id => v_chain.axiom_id);
        END LOOP;
    END LOOP;
    RETURN v_rules;
END
$$;

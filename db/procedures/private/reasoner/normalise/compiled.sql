-- Rules that follow from several axioms together. They are worked out again after each change of axioms.

CREATE OR REPLACE FUNCTION stated_demands(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT w FROM rules_of_kind(p_kb, 'witness') w
                 UNION ALL SELECT w FROM rules_of_kind(p_kb, 'data_witness') w);
END
$$;

-- What is disjoint with B, or with a stated superclass of B, is known not to be a B.
CREATE OR REPLACE FUNCTION complement_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE above (negation, concept, axiom_id) AS (
            SELECT head, premise, NULL::bigint FROM rules_of_kind(p_kb, 'complement')
            UNION
            SELECT a.negation, r.head, r.axiom_id
            FROM above a, rules_from(ARRAY[a.concept], 'subclass') r WHERE r.origin = 'axiom'
        ), clash AS MATERIALIZED (
            SELECT r.axiom_id, rule_body(r) AS body
            FROM rules_that(p_kb, 'is_local') r
            WHERE r.head = nothing()
        ), by_concept AS (
            SELECT concept, array_agg(DISTINCT negation) AS negations,
                   array_remove(array_agg(DISTINCT axiom_id), NULL) AS axioms
            FROM above GROUP BY concept
        )
        SELECT new_rule(l.kind, l.premise, l.head, body => l.body, axiom_id => c.axiom_id, other_axioms => b.axioms)
        FROM by_concept b
        JOIN clash c ON b.concept = ANY (c.body),
        unnest(b.negations) negation, local_rule(p_kb, array_remove(c.body, b.concept), negation) l);
END
$$;

-- Two links to the same place, one's self or a named individual, cannot have disjoint roles.
CREATE OR REPLACE FUNCTION parallel_link_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH link AS MATERIALIZED (
            SELECT premise, axiom_id, role * direction AS role, itself() AS target
            FROM (SELECT * FROM rules_of_kind(p_kb, 'self')
                  UNION ALL SELECT * FROM unnest(round_trip_rules(stated_demands(p_kb)))) loop,
                 unnest(ARRAY[1, -1]) direction
            UNION ALL
            SELECT premise, axiom_id, role, target FROM rules_of_kind(p_kb, 'value')
        )
        SELECT cited(local_rule(p_kb, ARRAY[one.premise, other.premise], nothing()), d.axiom_id,
            ARRAY[one.axiom_id, other.axiom_id]
                || role_axioms(one.role, d.role) || role_axioms(other.role, d.second_role))
        FROM link one, rules_above(one.role, 'disjoint_roles') d, link other
        WHERE CASE WHEN other.target = one.target THEN is_sub_role(other.role, d.second_role) END);
END
$$;

-- A chain that goes to an unnamed individual and straight back links the first one to itself.
CREATE OR REPLACE FUNCTION round_trip_rules(p_demands rule[]) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH trip AS MATERIALIZED (
            SELECT there.role, c.head_role,
                   set_of(c.axiom_id || role_axioms(there.role, spoken_role(c.role))
                          || role_axioms(-there.role, spoken_role(c.second_role))) AS axioms
            FROM (SELECT DISTINCT role FROM unnest(p_demands) WHERE kind = 'witness') there,
                 rules_above(there.role, 'chain') c
            WHERE CASE WHEN c.origin = 'axiom' THEN is_sub_role(-there.role, c.second_role) END
        )
        SELECT new_rule('self', w.premise, role => abs(t.head_role), filler => itself(),
                        axiom_id => w.axiom_id, other_axioms => t.axioms)
        FROM trip t JOIN unnest(p_demands) w USING (role));
END
$$;

-- A link or a chain that ends at an unnamed individual, which turns out to be a named one, is a fact.
CREATE OR REPLACE FUNCTION nominal_link_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_rules rule[];
BEGIN
    IF NOT EXISTS (SELECT FROM rules_of_kind(p_kb, 'witness')) THEN
        RETURN '{}'::rule[];
    END IF;
    v_rules := ARRAY(
        WITH nominal AS MATERIALIZED (
            SELECT premise, target, min(axiom_id) AS axiom_id
            FROM rules_of_kind(p_kb, 'nominal') GROUP BY premise, target
        ), link AS MATERIALIZED (
            SELECT n.*, r.role, helper_for(p_kb, jsonb_build_array('reaches', r.role, n.premise)) AS concept
            FROM nominal n, LATERAL (
                SELECT head_role FROM rules_of_kind(p_kb, 'path')
                UNION
                SELECT role FROM rules_of_kind(p_kb, 'witness') WHERE EXISTS (SELECT FROM rules_deriving(n.premise))
            ) r (role)
        )
        SELECT unnest(ARRAY[
            new_rule('existential', premise, concept, role, axiom_id => axiom_id),
            new_rule('value', concept, role => role, filler => premise, target => target, axiom_id => axiom_id)])
        FROM link);
    RETURN v_rules || path_rules(p_kb, ARRAY(SELECT r FROM unnest(v_rules) r WHERE r.kind = 'existential'));
END
$$;

-- Each of these comes from one demand for a successor and the axioms about its role, and goes with the demand's axiom.
CREATE OR REPLACE FUNCTION demand_rules(p_kb kb, p_demands rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN CASE WHEN has_rules_that(p_kb, 'is_maximum')
                THEN single_value_rules(p_kb.id, p_demands) || shared_value_rules(p_kb.id, p_demands) END
        || CASE WHEN 'chain' = ANY (p_kb.kinds) THEN round_trip_rules(p_demands) END;
END
$$;

-- Whether only demand_rules can differ after these rules came or went.
CREATE OR REPLACE FUNCTION bears_only_on_demands(p_kb kb, p_changed rule[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN has_any(p_changed) AND NOT has_rules_that(p_kb, 'reads_class_axioms')
       AND NOT EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'data_witness'))
       AND NOT EXISTS (SELECT FROM unnest(p_changed)
                       WHERE origin = 'axiom' AND (kind <> ALL (kinds_that('is_about_classes'))
                                                   OR (kind = 'witness' AND 'disjoint_roles' = ANY (p_kb.kinds))));
END
$$;

-- The rules that are worked out for the whole knowledge base at once.
CREATE OR REPLACE FUNCTION combined_rules(p_kb kb) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN '{}'::rule[]
        || CASE WHEN has_rules_that(p_kb, 'is_maximum') OR 'chain' = ANY (p_kb.kinds)
                THEN demand_rules(p_kb, stated_demands(p_kb.id)) END
        || CASE WHEN 'complement' = ANY (p_kb.kinds) THEN complement_rules(p_kb.id) END
        || CASE WHEN has_rules_that(p_kb, 'is_maximum')
            THEN count_clash_rules(p_kb.id) || joint_value_rules(p_kb.id) END
        || CASE WHEN 'data_witness' = ANY (p_kb.kinds)
                THEN forced_value_rules(p_kb.id) || limited_value_rules(p_kb.id) END
        || CASE WHEN 'nominal' = ANY (p_kb.kinds) AND (p_kb.unique_names OR 'different' = ANY (p_kb.kinds))
                THEN rival_name_rules(p_kb) END
        || CASE WHEN 'disjoint_roles' = ANY (p_kb.kinds) THEN parallel_link_rules(p_kb.id) END
        || CASE WHEN 'nominal' = ANY (p_kb.kinds) THEN nominal_link_rules(p_kb.id) END;
END
$$;

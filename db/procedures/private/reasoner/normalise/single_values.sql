-- Compiled rules (see compiled.sql) for where there can be only one value.

-- Each of these demands for a successor, with each maximum that counts all of those, and the axioms that make it so.
CREATE OR REPLACE FUNCTION limited_demands(p_kb bigint, p_demands rule[])
RETURNS TABLE (w rule, m rule, axioms bigint[]) LANGUAGE sql STABLE AS $$
    SELECT w, limited.*
    FROM (SELECT role, array_agg(d) AS demands FROM unnest(p_demands) d GROUP BY role) alike, LATERAL (
        SELECT m, m.axiom_id || role_axioms(alike.role, m.role) FROM maximums_above(alike.role) m
        WHERE m.filler = p_kb OR m.data_range = any_literal_tree() OFFSET 0) limited,
        unnest(alike.demands) w
$$;

-- Where there is at most one value and one of a certain kind must exist, every value is of that kind.
CREATE OR REPLACE FUNCTION single_value_rules(p_kb bigint, p_demands rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_rules rule[] := '{}'::rule[];
    v_pair record;
    v_concept bigint;
    v_other bigint;
BEGIN
    FOR v_pair IN
        SELECT (w).premise, (w).filler, (w).data_range, (w).axiom_id, (m).premise AS limited, (m).role,
               axioms AS limit_axioms
        FROM limited_demands(p_kb, p_demands) WHERE (w).filler <> p_kb OR (w).data_range <> any_literal_tree()
    LOOP
        v_concept := v_pair.premise;
        IF v_pair.limited NOT IN (p_kb, v_pair.premise) THEN
            v_concept := helper_for(p_kb, jsonb_build_array('both', v_pair.premise, v_pair.limited));
        END IF;
        IF v_pair.filler IS NULL THEN
            v_other := helper_for(p_kb, jsonb_build_array('other_value', v_pair.role, v_pair.data_range));
        END IF;
        v_rules := v_rules || ARRAY(
            SELECT cited(r, v_pair.axiom_id, v_pair.limit_axioms)
            FROM unnest(local_rule(p_kb, ARRAY[v_pair.premise, v_pair.limited], v_concept) || CASE
                WHEN v_pair.filler IS NOT NULL
                    THEN ARRAY[new_rule('existential', v_concept, v_pair.filler, -v_pair.role)]
                ELSE ARRAY[new_rule('data_test', NULL, v_other, v_pair.role,
                                    data_range => construct('DataComplementOf', v_pair.data_range)),
                           local_rule(p_kb, ARRAY[v_concept, v_other], nothing())] END) r);
    END LOOP;
    RETURN v_rules;
END
$$;

CREATE OR REPLACE FUNCTION count_clash_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT new_rule(l.kind, l.premise, l.head, body => l.body, axiom_id => two.axiom_id,
                        other_axioms => one.axiom_id || role_axioms(two.role, one.role))
        FROM rules_of_kind(p_kb, 'at_least_two') two, maximums_above(two.role) one,
             local_rule(p_kb, ARRAY[two.premise, one.premise], nothing()) l
        WHERE one.filler IN (p_kb, two.filler) OR one.data_range IN (any_literal_tree(), two.data_range));
END
$$;

-- Past this many pairs of axioms about one kind of single value, the pairs are left out, with a caveat.
CREATE OR REPLACE FUNCTION max_pairs() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 5000;

-- The value that must exist along a sub-property is the one value of the property above it. A helper role that
-- links each such individual to itself turns that into a chain.
CREATE OR REPLACE FUNCTION shared_value_rules(p_kb bigint, p_demands rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH pair AS MATERIALIZED (
            SELECT (w).premise, (w).role, (w).axiom_id, (m).premise AS limited, (m).role AS above, axioms,
                   helper_for(p_kb, jsonb_build_array('both', (w).premise, (m).premise)) AS concept,
                   helper_role(p_kb, jsonb_build_array('needs', (w).premise, (m).premise, (w).role)) AS loop
            FROM limited_demands(p_kb, p_demands) WHERE NOT is_sub_role((m).role, (w).role)
        )
        SELECT cited(r, p.axiom_id, p.axioms)
        FROM pair p, unnest(ARRAY[local_rule(p_kb, ARRAY[p.premise, p.limited], p.concept),
                                  restriction('self', p.concept, p.loop, itself())]
                            || chain_rules(p.loop, p.above, p.role)) r);
END
$$;

-- Two axioms that each ask for some value, where both must mean the same one and that tells something new.
CREATE OR REPLACE FUNCTION value_pairs(p_kb bigint) RETURNS TABLE (one rule, other rule, limit_rule rule)
LANGUAGE sql STABLE AS $$
    SELECT one, other, m
    FROM rules_of_kind(p_kb, 'at_most_one_value') m, LATERAL (
        SELECT array_agg(w) AS witnesses FROM rules_of_kind(p_kb, 'data_witness') w
        WHERE is_sub_role(w.role, m.role)) below,
        unnest(below.witnesses) one, unnest(below.witnesses) other
    WHERE m.data_range = any_literal_tree() AND other.data_range <> any_literal_tree() AND one.id <> other.id
      AND (one.role <> other.role
           OR (one.id < other.id AND one.data_range NOT IN (other.data_range, any_literal_tree())
               AND 'DataOneOf' NOT IN (one.data_range ->> 0, other.data_range ->> 0)))
$$;

CREATE OR REPLACE FUNCTION joint_value_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH pair AS MATERIALIZED (
            SELECT *, helper_for(p_kb, jsonb_build_array(
                       'all', (one).premise, (other).premise, (limit_rule).premise)) AS concept
            FROM value_pairs(p_kb)
            WHERE (SELECT count(*) FROM (SELECT FROM value_pairs(p_kb) LIMIT max_pairs() + 1) some_pairs) <= max_pairs()
        )
        SELECT cited(r, (one).axiom_id, ARRAY[(other).axiom_id, (limit_rule).axiom_id]
            || role_axioms((one).role, (limit_rule).role) || role_axioms((other).role, (limit_rule).role))
        FROM pair, unnest(ARRAY[
            local_rule(p_kb, ARRAY[(one).premise, (other).premise, (limit_rule).premise], concept),
            new_rule('data_witness', concept, role => (one).role,
                     data_range => construct('DataIntersectionOf', (one).data_range, (other).data_range))]) r);
END
$$;

-- Two axioms that each name the one value of a property, or the one individual that something is.
CREATE OR REPLACE FUNCTION rival_names(p_kb bigint) RETURNS TABLE (one rule, other rule, limit_rule rule)
LANGUAGE sql STABLE AS $$
    SELECT one, other, named.limit_rule
    FROM (SELECT m, array_agg(v) FROM rules_of_kind(p_kb, 'value') v, rules_above(v.role, 'at_most_one') m
          WHERE m.filler = p_kb GROUP BY m
          UNION ALL
          SELECT NULL, ARRAY(SELECT DISTINCT ON (target) n FROM rules_of_kind(p_kb, 'nominal') n
                             ORDER BY target, id)) named (limit_rule, rules),
         unnest(named.rules) one, unnest(named.rules) other
    WHERE one.target < other.target
$$;

-- Nothing meets both of two such axioms, if their individuals are said to differ.
CREATE OR REPLACE FUNCTION rival_name_rules(p_kb kb) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT cited(
            local_rule(p_kb.id, array_remove(ARRAY[(one).premise, (other).premise, (limit_rule).premise], NULL),
                       nothing()),
            (one).axiom_id, array_remove(ARRAY[(other).axiom_id, (limit_rule).axiom_id, apart.axiom_id], NULL)
                || role_axioms((one).role, (limit_rule).role) || role_axioms((other).role, (limit_rule).role))
        FROM rival_names(p_kb.id), LATERAL (
            SELECT min(a.axiom_id) AS axiom_id
            FROM rules_about((one).target, 'different') a, rules_about((other).target, 'different') b
            WHERE a.axiom_id = b.axiom_id) apart
        WHERE (p_kb.unique_names OR apart.axiom_id IS NOT NULL)
          AND (SELECT count(*) FROM (SELECT FROM rival_names(p_kb.id) LIMIT max_pairs() + 1) some_pairs)
              <= max_pairs());
END
$$;

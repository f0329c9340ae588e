-- Compiled rules (see compiled.sql) for where a data value must exist, and other axioms narrow what it can be.

-- NULL unless the range certainly has just one value.
CREATE OR REPLACE FUNCTION only_value(p_range jsonb) RETURNS literal LANGUAGE plpgsql STABLE AS $$
BEGIN
    -- Only a list, or bounds on both sides, can narrow a range that far.
    IF p_range::text !~ 'DataOneOf'
       AND (p_range::text !~ '#(min|positive|nonNegative|unsigned)'
            OR p_range::text !~ '#(max|nonPositive|negative)') THEN
        RETURN NULL;
    END IF;
    RETURN (
        SELECT (array_agg(sample) FILTER (WHERE is_in))[1]
        FROM range_samples(p_range) sample, in_data_range(sample, p_range) is_in
        WHERE is_in IS NOT FALSE
        HAVING count(DISTINCT sample.value_digest) = 1 AND count(sample.value_digest) = count(*));
END
$$;

-- What the ranges of the property, and of those above it, leave of p_range.
CREATE OR REPLACE FUNCTION within_ranges(p_role bigint, p_range jsonb) RETURNS TABLE (allowed jsonb, axioms bigint[])
LANGUAGE sql STABLE AS $$
    SELECT construct('DataIntersectionOf',
                     VARIADIC p_range || array_agg(construct('DataComplementOf', t.data_range))),
           array_agg(t.axiom_id)
    FROM rules_above(p_role, 'data_test') t WHERE t.head = nothing()
$$;

-- Where the ranges leave only one value, it is a fact if some must exist, and a contradiction if two must.
CREATE OR REPLACE FUNCTION forced_value_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH forced AS MATERIALIZED (
            SELECT g.*, ranges.axioms, only_value(ranges.allowed) AS value
            FROM (SELECT role, data_range, array_agg(ROW(w.*)::rule) AS demands
                  FROM (SELECT * FROM rules_of_kind(p_kb, 'data_witness')
                        WHERE NOT (data_range ->> 0 = 'DataOneOf' AND operand_count(data_range) = 1)
                        UNION ALL
                        SELECT * FROM rules_of_kind(p_kb, 'at_least_two') WHERE data_range IS NOT NULL) w
                  GROUP BY role, data_range) g,
                 within_ranges(g.role, g.data_range) ranges
        )
        SELECT CASE w.kind
            WHEN 'at_least_two'
                THEN new_rule('subclass', w.premise, nothing(), axiom_id => w.axiom_id, other_axioms => f.axioms)
            ELSE new_rule('value', w.premise, role => f.role, target => literal_id(p_kb, f.value),
                          axiom_id => w.axiom_id, other_axioms => f.axioms) END
        FROM forced f, unnest(f.demands) w
        WHERE (f.value).lexical IS NOT NULL);
END
$$;

-- Each "some" with all the "only" of one set of concepts that bear on it. "Only D" is stored as a clash with a test
-- for anything but D.
CREATE OR REPLACE FUNCTION limited_values(p_kb bigint)
RETURNS TABLE (demand rule, limited bigint[], ranges jsonb[], axioms bigint[]) LANGUAGE sql STABLE AS $$
    SELECT w, array_remove(clash.body, t.head), array_agg(t.data_range -> 1 ORDER BY t.id),
           array_agg(t.axiom_id) || role_axioms(w.role, t.role)
    FROM rules_of_kind(p_kb, 'data_witness') w, rules_above(w.role, 'data_test') t, rules_of_axiom(t.axiom_id) clash
    WHERE t.origin = 'axiom' AND keyword(t.data_range) = 'DataComplementOf' AND t.data_range -> 1 <> w.data_range
      AND clash.origin = 'axiom' AND clash.kind = 'conjunction' AND clash.head = nothing()
      AND t.head = ANY (clash.body)
    GROUP BY 1, 2, w.role, t.role
$$;

CREATE OR REPLACE FUNCTION limited_value_rules(p_kb bigint) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        WITH pair AS MATERIALIZED (
            SELECT *, helper_for(p_kb, '["all"]' || to_jsonb((demand).premise || limited)) AS concept
            FROM limited_values(p_kb)
            WHERE NOT EXISTS (SELECT FROM limited_values(p_kb) OFFSET max_pairs())
        )
        SELECT cited(r, (demand).axiom_id, axioms)
        FROM pair, unnest(ARRAY[
            local_rule(p_kb, (demand).premise || limited, concept),
            new_rule('data_witness', concept, role => (demand).role,
                     data_range => construct('DataIntersectionOf', VARIADIC (demand).data_range || ranges))]) r);
END
$$;

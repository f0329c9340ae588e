-- Runs the rules from a conclusion to the premises that hold. Deleting uses this to find what still follows.

-- The ways in which a concept comes to a canonical node from outside.
CREATE OR REPLACE FUNCTION type_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT * FROM existential_supports(p_kb, p_x, p_concept)
    UNION ALL SELECT * FROM data_test_supports(p_kb, p_x, p_concept)
    UNION ALL SELECT * FROM self_test_supports(p_kb, p_x, p_concept)
    UNION ALL SELECT * FROM member_supports(p_kb, p_x, p_concept)
    UNION ALL SELECT * FROM tell_supports(p_kb, p_x, p_concept)
$$;

CREATE OR REPLACE FUNCTION is_still_given(p_kb kb, p_x bigint, p_concept bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM type_supports(p_kb, p_x, p_concept));
END
$$;

CREATE OR REPLACE FUNCTION is_still_derived(p_kb kb, p_role bigint, p_x bigint, p_y bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM chain_supports(p_role, p_x, p_y))
        OR EXISTS (SELECT FROM value_supports(p_kb, p_role, p_x, p_y));
END
$$;

-- The concepts of a context that have a derivation from one of p_lost, whether or not they have another.
CREATE OR REPLACE FUNCTION dependents(p_kb kb, p_context context, p_lost bigint[]) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_fired rule[] := ARRAY(SELECT r FROM all_rules_from(p_context.concepts) r);
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE derivation AS MATERIALIZED (
            SELECT * FROM subclass_derivations(p_context, v_fired)
            UNION ALL SELECT * FROM witness_derivations(p_kb, p_context, v_fired)
            UNION ALL SELECT * FROM data_witness_derivations(p_kb, p_context, v_fired)
        ), reached (concept) AS (
            SELECT unnest(p_lost) UNION SELECT d.head FROM reached r JOIN derivation d ON r.concept = ANY (d.premises)
        )
        SELECT concept FROM reached ORDER BY 1);
END
$$;

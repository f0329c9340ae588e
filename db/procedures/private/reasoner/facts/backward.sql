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

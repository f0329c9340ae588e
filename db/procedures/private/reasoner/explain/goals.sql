-- The statements that can be proved. See the type `goal`.

CREATE OR REPLACE FUNCTION type_goal(p_concept bigint, p_x bigint, p_trail bigint[] DEFAULT '{}') RETURNS goal
LANGUAGE sql IMMUTABLE
RETURN ROW('type', p_concept, p_x, 0, p_trail, NULL)::goal;

CREATE OR REPLACE FUNCTION reach_goal(p_role bigint, p_x bigint, p_trail bigint[]) RETURNS goal LANGUAGE sql IMMUTABLE
RETURN ROW('reach', p_role, p_x, 0, p_trail, NULL)::goal;

CREATE OR REPLACE FUNCTION link_goal(p_role bigint, p_x bigint, p_y bigint) RETURNS goal LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_role > 0 THEN ROW('link', p_role, p_x, p_y, '{}', NULL)::goal
            ELSE ROW('link', -p_role, p_y, p_x, '{}', NULL)::goal END;

CREATE OR REPLACE FUNCTION same_goal(p_x bigint, p_y bigint) RETURNS goal LANGUAGE sql IMMUTABLE
RETURN ROW('same', 0, least(p_x, p_y), greatest(p_x, p_y), '{}', NULL)::goal;

CREATE OR REPLACE FUNCTION subrole_goal(p_super bigint, p_sub bigint) RETURNS goal LANGUAGE sql IMMUTABLE
RETURN ROW('subrole', p_super, p_sub, 0, '{}', NULL)::goal;

CREATE OR REPLACE FUNCTION fact_goal(p_fact fact) RETURNS goal LANGUAGE sql IMMUTABLE
RETURN CASE (p_fact).object WHEN 0 THEN type_goal((p_fact).predicate, (p_fact).subject)
                            ELSE link_goal((p_fact).predicate, (p_fact).subject, (p_fact).object) END;

-- Every p_sub is a p_super.
CREATE OR REPLACE FUNCTION class_goal(p_super bigint, p_sub bigint) RETURNS goal LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN type_goal(p_super, 0, ARRAY(SELECT id FROM context_by_root(p_sub)));
END
$$;

-- The trail to the individual that an unnamed one belongs to. A named individual has an empty trail.
CREATE OR REPLACE FUNCTION parent_trail(p_goal goal) RETURNS bigint[] LANGUAGE sql IMMUTABLE
RETURN CASE WHEN (p_goal).x <> 0 AND cardinality((p_goal).trail) = 4 THEN '{}' ELSE trim_array((p_goal).trail, 3) END;

-- The last step of the trail: 1 is its context, 2 its filler, 3 its role, and 4 the parent's context.
CREATE OR REPLACE FUNCTION from_end(p_goal goal, p_place integer) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN (p_goal).trail[cardinality((p_goal).trail) + 1 - p_place];

CREATE OR REPLACE FUNCTION type_goals(p_concepts bigint[], p_x bigint, p_trail bigint[]) RETURNS goal[]
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_goals goal[] := '{}'::goal[];
    v_concept bigint;
BEGIN
    FOREACH v_concept IN ARRAY p_concepts LOOP
        v_goals := v_goals || type_goal(v_concept, p_x, p_trail);
    END LOOP;
    RETURN v_goals;
END
$$;

-- Needs no proof, and is left out of one.
CREATE OR REPLACE FUNCTION is_trivial(p_kb kb, p_goal goal) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN CASE (p_goal).kind WHEN 'type' THEN (p_goal).p = (p_kb).id WHEN 'same' THEN (p_goal).x = (p_goal).y
                          WHEN 'subrole' THEN (p_goal).p = (p_goal).x ELSE false END;

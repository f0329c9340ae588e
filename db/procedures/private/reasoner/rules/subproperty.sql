-- subproperty:   R(x, y)   R ⊑ S
--                ───────────────
--                    S(x, y)
--
-- S(x, y) is never stored as an edge. Every lookup goes through role_inclusion, the closure of these rules, so a
-- deletion has nothing to undo.

-- Forwards: brings role_inclusion into line with the rules.
CREATE OR REPLACE FUNCTION refresh_roles(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    WITH RECURSIVE stated (sub, super) AS (
        SELECT role, role FROM stated_or_compiled(p_kb.id, 'subproperty')
        UNION
        SELECT s.sub, r.head_role FROM stated s, rules_on(s.super, 'subproperty') r
    ), step (sub, super) AS (
        -- The single steps of a transitive role are its links, but for those that transitivity made.
        SELECT s.sub, t.second_role * direction
        FROM (SELECT * FROM stated UNION SELECT role * direction, role * direction
              FROM rules_of_kind(p_kb.id, 'transitive'), unnest(ARRAY[1, -1]) direction) s,
             rules_on(abs(s.super), 'transitive') t,
             LATERAL (SELECT CASE WHEN s.super > 0 THEN 1 ELSE -1 END) d (direction)
        WHERE NOT EXISTS (SELECT FROM rules_into_role(abs(s.sub), 'transitive'))
    ), wanted AS (
        SELECT * FROM stated WHERE sub <> super UNION SELECT * FROM step
    ), present AS (
        SELECT sub, super FROM role_inclusion WHERE kb_id = p_kb.id AND sub <> super
    ), removed AS (
        DELETE FROM role_inclusion WHERE ctid = ANY (ARRAY(
            SELECT (SELECT i.ctid FROM role_inclusion i WHERE i.sub = stale.sub AND i.super = stale.super)
            FROM (SELECT * FROM present EXCEPT SELECT * FROM wanted) stale))
    )
    INSERT INTO role_inclusion (kb_id, sub, super)
    SELECT p_kb.id, * FROM (SELECT * FROM wanted EXCEPT SELECT * FROM present) fresh;
END
$$;

-- In a proof of a link. p_x and p_y are its canonical ends.
CREATE OR REPLACE FUNCTION subproperty_inferences(p_goal goal, p_x bigint, p_y bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'subproperty', r.id, ARRAY[link_goal(r.role, (p_goal).x, (p_goal).y)]
    FROM rules_into_role((p_goal).p, 'subproperty') r
    WHERE EXISTS (SELECT FROM connections(r.role, p_x, p_y))
$$;

-- In a proof about the role p_sub, or about a witness along it: the same goal, one role further down.
CREATE OR REPLACE FUNCTION subrole_inferences(p_goal goal, p_sub bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'subproperty', r.id, ARRAY[ROW((p_goal).kind, r.role, (p_goal).x, (p_goal).y, (p_goal).trail, NULL)::goal]
    FROM rules_into_role((p_goal).p, 'subproperty') r
    WHERE (p_goal).p <> p_sub AND is_sub_role(p_sub, r.role)
$$;

-- Makes ∃R.A ⊑ B see the chains below R where they run through unnamed individuals, which have no edges.
--
-- The chains that imply R form a regular language (Horrocks, Kutz and Sattler, 2006). Each state of its
-- automaton becomes a helper, "from here the rest of such a chain leads to an A", and each transition a rule.

CREATE OR REPLACE FUNCTION is_sub_role(p_sub bigint, p_super bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM super_roles(p_sub) WHERE role = p_super);
END
$$;

CREATE OR REPLACE FUNCTION is_same_role(p_one bigint, p_other bigint) RETURNS boolean LANGUAGE sql STABLE
RETURN is_sub_role(p_one, p_other) AND is_sub_role(p_other, p_one);

-- The axioms that put one role below another.
CREATE OR REPLACE FUNCTION role_axioms(p_sub bigint, p_super bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN set_of(ARRAY(
        SELECT r.axiom_id FROM rules_above(p_sub, 'subproperty') r
        WHERE p_sub <> p_super AND is_sub_role(r.head_role, p_super)));
END
$$;

-- The transitions from p_from to p_to for the chains below p_role; a NULL role consumes nothing. New states
-- are named after p_name. Chains that OWL 2 forbids as irregular are followed to a depth, and marked `cut`.
CREATE OR REPLACE FUNCTION role_automaton(p_role bigint, p_from text, p_to text, p_name text, p_open bigint[])
RETURNS TABLE (source text, role bigint, destination text, axiom_id bigint, cut boolean) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_paths rule[] := ARRAY(
        SELECT r FROM sub_roles(p_role) s, rules_into_role(s.role, 'path') r ORDER BY r.head_role, r.body_roles);
    v_start text := p_name || '<';
    v_end text := p_name || '>';
    v_lower bigint[] := '{}'::bigint[];
    v_path rule;
    v_body bigint[];
    v_ends text[];
    v_name text;
BEGIN
    IF NOT has_any(v_paths) OR EXISTS (SELECT FROM unnest(p_open) opened WHERE is_same_role(opened, p_role)) THEN
        RETURN QUERY SELECT p_from, p_role, p_to, NULL::bigint, has_any(v_paths);
        RETURN;
    END IF;
    RETURN QUERY
    SELECT *, NULL::bigint, false
    FROM (VALUES (p_from, NULL, v_start), (v_start, p_role, v_end), (v_end, NULL, p_to)) own;

    FOR v_number IN 1 .. cardinality(v_paths) LOOP
        v_path := v_paths[v_number];
        v_body := v_path.body_roles;
        v_name := p_name || '.' || v_number;
        -- These lead nowhere, and only bring their axioms to the explanations.
        RETURN QUERY
        SELECT v_start, NULL::bigint, v_start, cited, false
        FROM unnest(role_axioms(v_path.head_role, p_role) || role_axioms(v_body[1], p_role)
                    || role_axioms(v_body[cardinality(v_body)], p_role) || role_axioms(p_role, v_body[1])
                    || role_axioms(p_role, v_body[cardinality(v_body)])) cited;
        IF NOT is_same_role(v_path.head_role, p_role) THEN
            CONTINUE WHEN v_path.head_role = ANY (v_lower);
            v_lower := v_lower || v_path.head_role;
            RETURN QUERY SELECT * FROM role_automaton(v_path.head_role, v_start, v_end, v_name, p_open || p_role);
            CONTINUE;
        END IF;

        -- The role itself, first or last in its chain, becomes a loop.
        v_ends := ARRAY[v_start, v_end];
        IF is_same_role(v_body[1], p_role) THEN
            v_body := v_body[2:];
            v_ends[1] := v_end;
        END IF;
        IF is_same_role(v_body[cardinality(v_body)], p_role) AND (v_ends[1] = v_start OR cardinality(v_body) = 1) THEN
            v_body := trim_array(v_body, 1);
            v_ends[2] := v_start;
        END IF;
        RETURN QUERY
        SELECT v_ends[1], NULL::bigint, v_name || ':0', v_path.axiom_id, false
        UNION ALL
        SELECT v_name || ':' || cardinality(v_body), NULL, v_ends[2], v_path.axiom_id, false
        UNION ALL
        SELECT t.*
        FROM generate_series(1, cardinality(v_body)) place,
             role_automaton(v_body[place], v_name || ':' || place - 1, v_name || ':' || place, v_name || ':' || place,
                            p_open || p_role) t;
    END LOOP;
END
$$;

-- The automaton without its empty transitions. Rows from 'in' have no role and name the first states;
-- 'out' is the last.
CREATE OR REPLACE FUNCTION path_template(p_role bigint)
RETURNS TABLE (source text, role bigint, destination text, axioms bigint[]) LANGUAGE sql STABLE AS $$
    WITH RECURSIVE transition AS MATERIALIZED (
        SELECT * FROM role_automaton(p_role, 'in', 'out', '', '{}')
    ), reach (source, role, destination) AS (
        SELECT t.source, t.role, t.destination FROM transition t WHERE t.role IS NOT NULL OR t.source = 'in'
        UNION
        SELECT r.source, r.role, t.destination
        FROM reach r JOIN transition t ON t.source = r.destination AND t.role IS NULL
    )
    SELECT r.*, (SELECT set_of(array_agg(t.axiom_id)) FROM transition t)
    FROM reach r
    WHERE r.destination = 'out' OR r.destination IN (SELECT t.source FROM transition t WHERE t.role IS NOT NULL)
$$;

CREATE OR REPLACE FUNCTION is_composite(p_role bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM sub_roles(p_role) s, rules_into_role(s.role, 'path'));
END
$$;

CREATE OR REPLACE FUNCTION has_unnamed(p_kb bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM rules_that(p_kb, 'needs_witness'));
END
$$;

CREATE OR REPLACE FUNCTION path_rules(p_kb bigint, p_existentials rule[]) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT has_unnamed(p_kb) THEN
        RETURN '{}'::rule[];
    END IF;
    RETURN ARRAY(
        WITH by_role AS MATERIALIZED (
            SELECT r.role, array_agg(r) AS rules
            FROM unnest(p_existentials) r GROUP BY r.role HAVING is_composite(r.role)
        ), template AS MATERIALIZED (
            SELECT b.rules, t.*
            FROM by_role b, LATERAL (
                SELECT array_agg(source) AS sources, array_agg(role) AS roles, array_agg(destination) AS destinations,
                       min(axioms) AS axioms,
                       ARRAY(SELECT DISTINCT unnest(array_agg(source)) EXCEPT SELECT 'in') AS states,
                       -- A state of one automaton must never be taken for a state of another.
                       text_digest(string_agg(concat_ws(' ', source, role, destination), ' ')) AS digest
                FROM (SELECT * FROM path_template(b.role) ORDER BY 1, 2, 3) ordered) t
        ), instance AS MATERIALIZED (
            SELECT r.premise, r.head, r.axiom_id, t.sources, t.roles, t.destinations, t.axioms,
                   t.states || 'out'::text AS states,
                   ARRAY(SELECT helper_for(p_kb, jsonb_build_array('path', t.digest, state, r.premise))
                         FROM unnest(t.states) state)
                       || r.premise AS concepts
            FROM template t, unnest(t.rules) r
            -- The first link of a repeated role already shows that there is one.
            WHERE NOT (r.premise = p_kb AND array_remove(t.roles, NULL) <@ ARRAY[r.role])
        )
        SELECT CASE s.source
            WHEN 'in' THEN new_rule('subclass', i.concepts[array_position(i.states, s.destination)], i.head,
                                    axiom_id => i.axiom_id, other_axioms => i.axioms)
            ELSE new_rule('existential', i.concepts[array_position(i.states, s.destination)],
                          i.concepts[array_position(i.states, s.source)], s.role, axiom_id => i.axiom_id) END
        FROM instance i, unnest(i.sources, i.roles, i.destinations) s (source, role, destination));
END
$$;

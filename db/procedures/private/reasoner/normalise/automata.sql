-- The chains that imply a role form a regular language (Horrocks, Kutz and Sattler, 2006). This makes its automaton, as
-- far as chains can run through unnamed individuals. Among named ones, the chain rule has made their edges already.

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

CREATE OR REPLACE FUNCTION is_composite(p_role bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM sub_roles(p_role) s, rules_into_role(s.role, 'path'));
END
$$;

-- The roles of which a link or a chain can touch an unnamed individual.
CREATE OR REPLACE FUNCTION live_roles(p_kb bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE part AS MATERIALIZED (
            SELECT unnest(body_roles) AS role, head_role FROM rules_of_kind(p_kb, 'path')
        ), live (role) AS (
            SELECT s.role
            FROM rule_summary, unnest(witness_roles) own, unnest(ARRAY[1, -1]) direction, super_roles(own * direction) s
            WHERE kb_id = p_kb
            UNION
            SELECT s.role FROM live JOIN part USING (role), super_roles(part.head_role) s
        )
        SELECT role FROM live);
END
$$;

-- The chains that the automaton of a role must follow. Under a transitive role, those of its own sub-roles add nothing.
CREATE OR REPLACE FUNCTION chains_below(p_role bigint, p_live bigint[]) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_below bigint[] := ARRAY(SELECT role FROM sub_roles(p_role));
    v_same bigint[] := ARRAY(SELECT role FROM super_roles(p_role) WHERE role = ANY (v_below));
    v_chains rule[] := ARRAY(
        SELECT r FROM unnest(v_below) head, rules_into_role(head, 'path') r WHERE r.body_roles && p_live
        ORDER BY r.head_role, r.body_roles, r.axiom_id);
    v_transitive rule := (
        SELECT r FROM unnest(v_chains) r
        WHERE (r.head_role || r.body_roles) <@ v_same AND cardinality(r.body_roles) = 2 LIMIT 1);
BEGIN
    IF v_transitive.id IS NULL THEN
        RETURN v_chains;
    END IF;
    RETURN v_transitive || ARRAY(SELECT r FROM unnest(v_chains) r WHERE NOT r.body_roles <@ v_below);
END
$$;

CREATE OR REPLACE FUNCTION refuse_large_automaton(p_role bigint, p_chains rule[]) RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kb kb := find_kb(name_of_kb(p_chains[1].kb_id));
BEGIN
    PERFORM fail('limit',
        format('the property chains below %s nest too deeply to be followed through unnamed individuals',
               entity_text(v_kb, abs(p_role))),
        (SELECT string_agg(functional_text(v_kb, a.tree), E'\n')
         FROM unnest(p_chains[:max_notices()]) r, axiom_by_id(r.axiom_id) a),
        format('They would take more than %s steps to spell out. Leave out some of these chains, or of those that '
               'they use.', max_transitions()));
END
$$;

-- A state is named after what is left to do from there, so all automata share the states that mean the same.
CREATE OR REPLACE FUNCTION state_before(p_step text, p_next text) RETURNS text LANGUAGE sql STABLE
RETURN text_digest(p_step || ' ' || p_next)::text;

-- The transitions from p_from to p_to for the links and chains of p_role; a NULL role consumes nothing. Those that
-- leave p_from cite p_cited. With p_is_last, any chain will do that starts with such a one. Chains that OWL 2 forbids
-- as irregular are followed to a depth. It gives up once it has more than p_most.
CREATE OR REPLACE FUNCTION role_automaton(
    p_role bigint, p_live bigint[], p_is_last boolean, p_from text, p_to text, p_cited bigint[], p_open bigint[],
    p_most integer)
RETURNS transition[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_chains rule[];
    v_same bigint[];
    v_start text := p_from;
    v_end text := p_to;
    v_made transition[];
    v_chain rule;
    v_body bigint[];
    v_states text[];
    v_cited bigint[];
    v_lower bigint;
BEGIN
    IF p_role <> ALL (p_open) AND p_role = ANY (p_live) THEN
        v_chains := chains_below(p_role, p_live);
    END IF;
    IF NOT has_any(v_chains) THEN
        RETURN ARRAY[ROW(p_from, p_role, p_to, p_cited)::transition];
    END IF;
    v_same := ARRAY(SELECT s.role FROM super_roles(p_role) s WHERE is_sub_role(s.role, p_role));
    p_open := p_open || v_same;

    -- The role itself, first or last in its chain, becomes a loop, which needs a state of its own.
    FOREACH v_chain IN ARRAY v_chains LOOP
        v_body := v_chain.body_roles;
        CONTINUE WHEN v_chain.head_role <> ALL (v_same) OR (p_is_last AND v_body[1] = ANY (v_same));
        IF v_body[1] = ANY (v_same) THEN
            v_end := state_before('after ' || p_role, p_to);
        END IF;
        IF v_body[cardinality(v_body)] = ANY (v_same) THEN
            v_start := state_before('again ' || p_role, p_to);
        END IF;
    END LOOP;
    IF v_start <> p_from THEN
        v_made := v_made || ROW(p_from, NULL, v_start, p_cited)::transition;
        p_cited := NULL;
    END IF;
    IF v_end <> p_to THEN
        v_made := v_made || ROW(v_end, NULL, p_to, NULL)::transition;
    END IF;
    v_made := v_made || ROW(v_start, p_role, v_end, p_cited)::transition;

    FOREACH v_chain IN ARRAY v_chains LOOP
        v_body := v_chain.body_roles;
        CONTINUE WHEN v_chain.head_role <> ALL (v_same) OR (p_is_last AND v_body[1] = ANY (v_same));
        v_cited := p_cited || v_chain.axiom_id || role_axioms(v_chain.head_role, p_role);
        v_states := ARRAY[v_start, v_end];
        IF v_body[1] = ANY (v_same) THEN
            v_cited := v_cited || role_axioms(p_role, v_body[1]);
            v_body := v_body[2:];
            v_states[1] := v_end;
        END IF;
        IF v_body[cardinality(v_body)] = ANY (v_same) AND (v_states[1] = v_start OR cardinality(v_body) = 1) THEN
            v_cited := v_cited || role_axioms(p_role, v_body[cardinality(v_body)]);
            v_body := trim_array(v_body, 1);
            v_states[2] := v_start;
        END IF;
        IF NOT has_any(v_body) THEN
            v_made := v_made || ROW(v_end, NULL, v_start, v_cited)::transition;
        END IF;
        FOR v_place IN REVERSE cardinality(v_body) .. 2 LOOP
            v_states := v_states[1] || (state_before(v_body[v_place]::text, v_states[2]) || v_states[2:]);
        END LOOP;
        FOR v_place IN 1 .. cardinality(v_body) LOOP
            v_made := v_made || role_automaton(v_body[v_place], p_live, p_is_last AND v_states[v_place + 1] = p_to,
                v_states[v_place], v_states[v_place + 1], CASE v_place WHEN 1 THEN v_cited END, p_open, p_most);
            IF cardinality(v_made) > p_most THEN
                RETURN v_made;
            END IF;
        END LOOP;
    END LOOP;

    -- The highest of the sub-roles that have chains. Each brings those below it.
    FOR v_lower IN
        WITH lower AS MATERIALIZED (
            SELECT DISTINCT head_role AS role FROM unnest(v_chains) WHERE head_role <> ALL (v_same))
        SELECT l.role FROM lower l
        WHERE NOT EXISTS (SELECT FROM super_roles(l.role) s JOIN lower USING (role)
                          WHERE s.role < l.role OR NOT is_sub_role(s.role, l.role))
        ORDER BY 1
    LOOP
        v_made := v_made || role_automaton(v_lower, p_live, p_is_last, v_start, v_end,
                                           p_cited || role_axioms(v_lower, p_role), p_open, p_most);
        EXIT WHEN cardinality(v_made) > p_most;
    END LOOP;
    RETURN v_made;
END
$$;

-- The automaton from 'in' to 'out', without the states that only pass on to others.
CREATE OR REPLACE FUNCTION path_template(p_role bigint, p_live bigint[], p_is_last boolean DEFAULT false)
RETURNS SETOF transition LANGUAGE plpgsql STABLE SET enable_hashjoin = on SET work_mem = '4MB' AS $$
DECLARE
    v_steps transition[] := role_automaton(p_role, p_live, p_is_last, 'in', 'out', NULL, '{}', max_transitions());
BEGIN
    IF cardinality(v_steps) > max_transitions() THEN
        PERFORM refuse_large_automaton(p_role, chains_below(p_role, p_live));
    END IF;
    RETURN QUERY
    WITH RECURSIVE step AS MATERIALIZED (
        SELECT * FROM unnest(v_steps)
    ), passing AS MATERIALIZED (
        SELECT * FROM step WHERE source <> 'in' AND source NOT IN (SELECT source FROM step WHERE role IS NOT NULL)
    ), reach AS (
        SELECT * FROM step WHERE source NOT IN (SELECT source FROM passing)
        UNION
        SELECT r.source, r.role, p.destination, set_of(r.axioms || p.axioms)
        FROM reach r JOIN passing p ON p.source = r.destination
    )
    SELECT DISTINCT ON (source, role, destination) source, role, destination, nullif(set_of(axioms), '{}') FROM reach
    WHERE destination NOT IN (SELECT source FROM passing)
    ORDER BY source, role, destination, cardinality(axioms) NULLS FIRST, axioms;
END
$$;

-- Whether some role is needed to spell out one of its own chains, other than as its first or last part.
CREATE OR REPLACE FUNCTION has_irregular_chains(p_kb bigint) RETURNS boolean
LANGUAGE plpgsql STABLE SET enable_hashjoin = on AS $$
BEGIN
    RETURN EXISTS (
        WITH RECURSIVE chain AS MATERIALIZED (
            SELECT * FROM rules_of_kind(p_kb, 'path')
        ), use AS MATERIALIZED (
            SELECT DISTINCT c.head_role AS head, below.role AS used
            FROM chain c, unnest(c.body_roles) WITH ORDINALITY part (role, place), sub_roles(part.role) below
            WHERE below.role IN (SELECT head_role FROM chain)
              AND NOT (is_same_role(part.role, c.head_role)
                       AND (place = 1 OR (place = cardinality(c.body_roles)
                                          AND (place = 2 OR NOT is_same_role(c.body_roles[1], c.head_role)))))
        ), reach AS (
            TABLE use UNION SELECT r.head, u.used FROM reach r JOIN use u ON u.head = r.used
        )
        SELECT FROM reach WHERE head = used);
END
$$;

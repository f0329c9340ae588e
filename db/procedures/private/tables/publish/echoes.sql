-- With A ≡ ∃R.{a}, A(x) implies R(x, a), which implies A(x) again. That echo must not flag either as inferred,
-- so where one is possible, an asserted fact counts as inferred only if it has a proof without itself.
--
-- That search reaches another individual only backwards along a value rule, and trusts the rest. So a change can
-- outdate such flags only at the nodes that it touches, and at the individuals that their value rules name.

CREATE OR REPLACE FUNCTION with_value_targets(p_nodes bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_new bigint[] := p_nodes;
BEGIN
    WHILE has_any(v_new) LOOP
        v_new := ARRAY(
            SELECT c.id
            FROM unnest(whole_shifts(v_new, '{}')) s, rules_from(s.concepts, 'value') r, canonical_of(r.target) c
            EXCEPT SELECT unnest(p_nodes));
        p_nodes := p_nodes || v_new;
    END LOOP;
    RETURN p_nodes;
END
$$;

CREATE OR REPLACE FUNCTION may_echo(p_kb kb, p_node bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM canonical_of(p_node) x, context_of(x.id) c, all_rules_from(array_remove(c.concepts, p_kb.id)) r
        WHERE r.kind = ANY (kinds_that('echoes')));
END
$$;

CREATE OR REPLACE FUNCTION follows_without_itself(p_kb kb, p_fact fact) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN is_provable(p_kb, fact_goal(p_fact), p_without_fact => p_fact);
END
$$;

CREATE OR REPLACE FUNCTION states_without_echoes(p_kb kb, p_states class_state[]) RETURNS class_state[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_echoes(p_kb) THEN
        RETURN p_states;
    END IF;
    RETURN ARRAY(
        SELECT CASE WHEN s.stated && s.inferred AND may_echo(p_kb, s.node) THEN ROW(s.node, s.stated, ARRAY(
            SELECT class FROM unnest(s.inferred) class
            WHERE class <> ALL (s.stated)
               OR follows_without_itself(p_kb, ROW(class, s.node, 0))))::class_state ELSE s END
        FROM unnest(p_states) s);
END
$$;

CREATE OR REPLACE FUNCTION rows_without_echoes(p_kb kb, p_rows fact_row[]) RETURNS fact_row[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_echoes(p_kb) THEN
        RETURN p_rows;
    END IF;
    RETURN ARRAY(
        SELECT CASE WHEN r.asserted AND r.inferred AND (may_echo(p_kb, r.subject) OR may_echo(p_kb, r.object))
                    THEN ROW(r.predicate, r.subject, r.object, true,
                             follows_without_itself(p_kb, ROW(r.predicate, r.subject, r.object)))::fact_row ELSE r END
        FROM unnest(p_rows) r);
END
$$;

-- The asserted links that the classes of these nodes imply: their flags depend on why the classes hold.
CREATE OR REPLACE FUNCTION echoed_links(p_kb kb, p_nodes bigint[]) RETURNS touch[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT t FROM facts_touched(p_kb, edges_from_shifts(p_kb, whole_shifts(p_nodes, '{}'))) t
        WHERE EXISTS (SELECT FROM assertions_of(t.p, t.x, t.y)));
END
$$;

-- Works out the rows that the tables should hold, from the nodes and edges.

-- The asserted classes of a node that some rule might derive too. The others need no closer look.
CREATE OR REPLACE FUNCTION perhaps_derived(p_stated bigint[], p_concepts bigint[]) RETURNS TABLE (concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT concept FROM unnest(p_stated) concept
    WHERE EXISTS (SELECT FROM rules_deriving(concept) r
                  WHERE r.kind = ANY (kinds_that('tests_a_link')) OR rule_body(r) <@ p_concepts)
$$;

-- An asserted class is also inferred if it is in the context of the node's seed without it, so an equivalence
-- that only leads back to the class does not count. p_from_outside are the classes that it has in other ways too.
CREATE OR REPLACE FUNCTION inferred_classes(p_kb kb, p_context context, p_stated bigint[], p_from_outside bigint[])
RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_inferred bigint[] := '{}'::bigint[];
    v_concept bigint;
BEGIN
    FOREACH v_concept IN ARRAY p_context.concepts LOOP
        CONTINUE WHEN NOT is_named(p_kb.id, v_concept);
        IF v_concept = ANY (p_stated) AND v_concept <> ALL (p_from_outside) THEN
            CONTINUE WHEN NOT EXISTS (SELECT FROM perhaps_derived(ARRAY[v_concept], p_context.concepts));
            CONTINUE WHEN v_concept <> ALL ((context_for(p_kb, array_remove(p_context.seed, v_concept))).concepts);
        END IF;
        v_inferred := v_inferred || v_concept;
    END LOOP;
    RETURN v_inferred;
END
$$;

CREATE OR REPLACE FUNCTION class_states(p_kb kb, p_nodes bigint[]) RETURNS class_state[] LANGUAGE plpgsql AS $$
DECLARE
    v_groups node_group[];
BEGIN
    -- `given` here holds the asserted classes that the node also has from outside, or under another name.
    v_groups := ARRAY(
        SELECT ROW(array_agg(n.id), n.stated, other.classes, NULL, canonical.context_id, true)::node_group
        FROM unnest(p_nodes) wanted, node_by_id(wanted) n, node_by_id(coalesce(n.canonical_id, n.id)) canonical,
        LATERAL (SELECT CASE WHEN n.canonical_id IS NULL THEN n.given ELSE canonical.given || ARRAY(
            SELECT concept FROM unnest(n.stated) concept
            WHERE EXISTS (SELECT FROM group_members(n.canonical_id) m
                          WHERE m.id <> n.id AND concept = ANY (m.stated))) END) other (classes)
        GROUP BY n.stated, other.classes, canonical.context_id);

    -- All at once, which is quicker than as each is needed.
    PERFORM ensure_contexts(p_kb, ARRAY(
        SELECT ROW(array_remove(c.seed, d.concept))::concept_set
        FROM unnest(v_groups) g, context_by_id(g.context_id) c, perhaps_derived(g.stated, c.concepts) d
        WHERE d.concept <> ALL (g.given)));

    RETURN ARRAY(
        SELECT ROW(unnest(g.nodes), g.stated, flagged.inferred)::class_state
        FROM unnest(v_groups) g, context_by_id(g.context_id) c,
             inferred_classes(p_kb, c, g.stated, g.given) flagged (inferred));
END
$$;

-- Notes the states as shown, and returns the rows that differ from what was shown before.
CREATE OR REPLACE FUNCTION class_rows(p_kb kb, p_states class_state[]) RETURNS fact_row[] LANGUAGE plpgsql AS $$
DECLARE
    v_rows fact_row[] := '{}'::fact_row[];
    v_alike record;
    v_row fact_row;
BEGIN
    FOR v_alike IN
        SELECT array_agg(s.node) AS nodes, s.stated, s.inferred, n.shown_stated, n.shown_inferred
        FROM unnest(p_states) s, node_by_id(s.node) n
        WHERE s.stated <> n.shown_stated OR s.inferred <> n.shown_inferred
        GROUP BY 2, 3, 4, 5
    LOOP
        UPDATE node SET shown_stated = v_alike.stated, shown_inferred = v_alike.inferred WHERE id = ANY (v_alike.nodes);
        FOR v_row IN
            SELECT class, unnest(v_alike.nodes), 0::bigint, class = ANY (v_alike.stated), class = ANY (v_alike.inferred)
            FROM (SELECT DISTINCT unnest(v_alike.stated || v_alike.inferred
                                         || v_alike.shown_stated || v_alike.shown_inferred)) c (class)
            WHERE class <> ALL (p_kb.unfilled)
              AND (class = ANY (v_alike.stated), class = ANY (v_alike.inferred))
                  <> (class = ANY (v_alike.shown_stated), class = ANY (v_alike.shown_inferred))
        LOOP
            v_rows := v_rows || v_row;
        END LOOP;
    END LOOP;
    RETURN v_rows;
END
$$;

-- A link is inferred if any edge but its own assertion's makes it true.
CREATE OR REPLACE FUNCTION edge_infers(p_property bigint, p_role bigint, p_is_loop boolean, p_asserted boolean)
RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN NOT (p_asserted AND (p_role = p_property OR (p_role = -p_property AND p_is_loop)));

-- p_facts may repeat.
CREATE OR REPLACE FUNCTION property_rows(p_kb kb, p_facts fact[]) RETURNS fact_row[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_facts) THEN
        RETURN '{}'::fact_row[];
    ELSIF NOT has_equality(p_kb) THEN
        RETURN ARRAY(
            SELECT ROW(g.predicate, f.subject, f.object,
                       coalesce(flags.asserted, false), coalesce(flags.inferred, false))::fact_row
            FROM (SELECT predicate, array_agg(subject) AS subjects, array_agg(object) AS objects,
                         ARRAY(SELECT role FROM sub_roles(predicate)) AS roles
                  FROM unnest(p_facts) GROUP BY predicate) g,
            LATERAL (SELECT DISTINCT * FROM unnest(g.subjects, g.objects) f (subject, object) ORDER BY 1, 2) f,
            LATERAL (SELECT bool_or(e.asserted AND e.role = g.predicate),
                            bool_or(edge_infers(g.predicate, e.role, e.x = e.y, e.asserted))
                     FROM edge e
                     WHERE e.role = ANY (g.roles) AND e.x = f.subject AND e.y = f.object) flags (asserted, inferred));
    END IF;
    RETURN ARRAY(
        SELECT ROW(f.*, own.asserted,
            EXISTS (SELECT FROM connections(f.predicate, x.id, y.id) e
                    WHERE edge_infers(f.predicate, e.role, e.x = e.y, own.asserted AND e.asserted))
            OR (own.asserted AND EXISTS (
                SELECT FROM names_of(x.id) one, names_of(y.id) other, assertions_of(f.predicate, one.id, other.id)
                WHERE (one.id, other.id) <> (f.subject, f.object))))::fact_row
        FROM (SELECT DISTINCT * FROM unnest(p_facts)) f, canonical_of(f.subject) x, canonical_of(f.object) y,
             LATERAL (SELECT EXISTS (SELECT FROM assertions_of(f.predicate, f.subject, f.object))
                      OFFSET 0) own (asserted));
END
$$;

CREATE OR REPLACE FUNCTION holds(p_predicate bigint, p_subject bigint, p_object bigint) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_object = 0 THEN
        RETURN EXISTS (SELECT FROM canonical_of(p_subject) x, context_of(x.id) c WHERE p_predicate = ANY (c.concepts));
    END IF;
    RETURN EXISTS (
        SELECT FROM canonical_of(p_subject) x, canonical_of(p_object) y, connections(p_predicate, x.id, y.id));
END
$$;

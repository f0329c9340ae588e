-- For a lenient load: which of its statements have a part in its clashes. load_suspect holds those in question.

-- Those with the numbers given, or all if that is NULL. Of the axioms, only the new ones count.
-- DifferentIndividuals counts as schema: it lists an ontology's values, such as its colours.
CREATE OR REPLACE FUNCTION list_suspects(p_kb kb, p_new_axioms bigint[], p_numbers integer[]) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    v_first_new bigint := (SELECT min(id) FROM unnest(p_new_axioms) id);
BEGIN
    DELETE FROM pg_temp.load_suspect;
    WITH plain AS MATERIALIZED (
        SELECT number, canonical(without_annotations(tree)) AS tree FROM pg_temp.load_axiom
        WHERE is_logical(tree ->> 0) AND grammar() ? (tree ->> 0)
          AND (p_numbers IS NULL OR number IN (SELECT unnest(p_numbers)))
    )
    INSERT INTO pg_temp.load_suspect (number, predicate, subject, object, axiom_id, is_schema)
    SELECT number, predicate, subject, object, 0, false FROM pg_temp.load_assertion
    WHERE number IS NOT NULL AND (p_numbers IS NULL OR number IN (SELECT unnest(p_numbers)))
    UNION ALL
    SELECT number, f.*, 0, false
    FROM (SELECT * FROM plain WHERE is_fact_tree(tree) OFFSET 0) annotated, fact_in_tree(p_kb.id, tree) f
    UNION ALL
    SELECT number, 0, 0, 0, id, tree ->> 0 !~ 'Assertion|Same' FROM plain, stored_axiom_id(p_kb.id, tree) id
    WHERE id >= v_first_new AND NOT is_fact_tree(tree);
END
$$;

-- What shows each clash, and the axiom, if any, by which that is a clash.
CREATE OR REPLACE FUNCTION clash_goals(p_kb kb) RETURNS TABLE (goal goal, axiom_id bigint) LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_unsatisfiable(p_kb.id) THEN
        RETURN QUERY SELECT class_goal(nothing(), p_kb.id), NULL::bigint;
        RETURN;
    END IF;
    RETURN QUERY
    SELECT type_goal(nothing(), n.id), NULL::bigint FROM contexts_with(ARRAY[nothing(), p_kb.id]) c, nodes_in(c.id) n;
    IF has_equality(p_kb) THEN
        RETURN QUERY
        SELECT same_goal(f.pair[1], f.pair[2]), f.axiom_id
        FROM group_faults(p_kb, ARRAY(
            SELECT n.id FROM node n, individual_by_id(n.id) i WHERE n.canonical_id = n.id AND i.kb_id = p_kb.id)) f;
    END IF;
END
$$;

-- The asserted facts and the axioms in the proofs of some of the clashes. One bad fact may be behind thousands.
CREATE OR REPLACE FUNCTION clash_causes(p_kb kb) RETURNS clash_cause[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_proofs CONSTANT integer := 500;
    v_clash record;
    v_nodes proof_node[];
    v_causes clash_cause[] := '{}'::clash_cause[];
BEGIN
    FOR v_clash IN SELECT * FROM clash_goals(p_kb) WITH ORDINALITY LIMIT c_most_proofs LOOP
        v_nodes := prove(p_kb, v_clash.goal);
        v_causes := v_causes || ARRAY(
            WITH RECURSIVE used (place) AS (
                SELECT 1 UNION SELECT unnest(v_nodes[place].premises) FROM used
            ), step AS (
                SELECT (v_nodes[place]).* FROM used
            )
            SELECT ROW(v_clash.ordinality, (goal).p, (goal).x, (goal).y, 0)::clash_cause FROM step
            WHERE name = 'asserted' AND rule_id IS NULL
            UNION
            SELECT ROW(v_clash.ordinality, 0, 0, 0, id)::clash_cause
            FROM (SELECT unnest(r.axiom_id || r.other_axioms) FROM step s, rule_by_id(s.rule_id) r
                  UNION SELECT v_clash.axiom_id) cited (id)
            WHERE id IS NOT NULL);
    END LOOP;
    RETURN v_causes;
END
$$;

-- Counts for each suspect the clashes that it has a part in. The schema is blamed only if nothing else can be.
CREATE OR REPLACE FUNCTION blame_suspects(p_causes clash_cause[]) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off AS $$
BEGIN
    UPDATE pg_temp.load_suspect s SET blame = s.blame + blamed.clashes
    FROM (SELECT number, count(*) AS clashes
          FROM (SELECT number, is_schema, bool_and(is_schema) OVER (PARTITION BY clash) AS is_only_schema
                FROM unnest(p_causes) JOIN pg_temp.load_suspect USING (predicate, subject, object, axiom_id)) cause
          WHERE is_only_schema OR NOT is_schema GROUP BY number) blamed
    WHERE s.number = blamed.number;
END
$$;

-- What was asserted before the load is never in question. Returns those that are to blame, and the other facts about
-- the individuals that clash: a proof shows only one of an individual's clashes.
CREATE OR REPLACE FUNCTION widest_suspects(p_causes clash_cause[], p_clashing bigint[]) RETURNS integer[]
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off AS $$
BEGIN
    DELETE FROM pg_temp.load_suspect s
    WHERE axiom_id = 0 AND NOT EXISTS (
        SELECT FROM pg_temp.load_new n WHERE (n.predicate, n.subject, n.object) = (s.predicate, s.subject, s.object));
    PERFORM blame_suspects(p_causes);
    RETURN ARRAY(
        SELECT number FROM pg_temp.load_suspect
        WHERE blame > 0 OR subject IN (SELECT unnest(p_clashing)) OR object IN (SELECT unnest(p_clashing)));
END
$$;

-- Tests many axioms in one subtransaction. Each subtransaction that writes takes a transaction id, so a counterexample
-- is not rolled back here: it is added, with any clash left standing, and then deleted again.

-- The assertion as a plain fact where it can be one, so that the rules of a class expression are made only once.
CREATE OR REPLACE FUNCTION as_supposed_fact(p_kb kb, p_tree jsonb) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    v_class text := supposed_class() || encode(sha256(convert_to((p_tree -> 1)::text, 'UTF8')), 'hex');
BEGIN
    IF keyword(p_tree) <> 'ClassAssertion' OR is_fact_tree(p_tree) THEN
        RETURN p_tree;
    ELSIF entity_id(p_kb.id, v_class, 'class') IS NULL THEN
        PERFORM add_axioms(reopen(p_kb), ARRAY[construct('SubClassOf', to_jsonb(v_class), p_tree -> 1)], true);
    END IF;
    RETURN construct('ClassAssertion', to_jsonb(v_class), p_tree -> 2);
END
$$;

-- The canonical nodes, among those touched, that are an owl:Nothing or hold names known to differ.
CREATE OR REPLACE FUNCTION clashing_nodes(p_kb kb, p_touches touch[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT x.id FROM unnest(touched(p_touches, 'node')) node, canonical_of(node) x, context_of(x.id) c
        WHERE nothing() = ANY (c.concepts) OR (has_equality(p_kb) AND EXISTS (
            SELECT FROM group_faults(p_kb, ARRAY[x.id]))));
END
$$;

-- Leaves behind only new names and their definitions, which imply nothing about the others.
CREATE OR REPLACE FUNCTION is_consistent_case(p_kb kb, p_case jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_trees jsonb[] := ARRAY(SELECT as_supposed_fact(p_kb, canonical(tree)) FROM jsonb_array_elements(p_case) tree);
    v_stored record := store_trees(p_kb, v_trees, array_fill(supposed_source(), ARRAY[cardinality(v_trees)]));
    v_touches touch[];
    v_is_consistent boolean;
    v_clashing bigint[];
BEGIN
    IF has_any(v_stored.axioms || v_stored.entities) THEN
        v_touches := change_axioms(reopen(p_kb), '{}', v_stored.axioms, v_stored.entities, v_stored.newcomers);
    END IF;
    p_kb := reopen(p_kb);
    v_touches := v_touches || extend_facts(p_kb, record_assertions(v_stored.assertions), v_stored.newcomers);
    v_clashing := clashing_nodes(p_kb, v_touches);
    v_is_consistent := NOT has_any(v_clashing) AND NOT is_unsatisfiable(p_kb.id);

    IF has_any(v_stored.axioms) THEN
        v_touches := v_touches || change_axioms(p_kb, v_stored.axioms, '{}', '{}', '{}');
        p_kb := reopen(p_kb);
        v_clashing := clashing_nodes(p_kb, v_touches);
    END IF;
    -- Deleting does not follow the rules that only ever give a clash, so owl:Nothing is deleted by name.
    PERFORM shrink_nodes(p_kb, ARRAY(SELECT ROW(unnest(v_clashing), nothing(), false)::typing), false);
    v_touches := v_touches || withdraw(p_kb,
        retract_assertions(v_stored.assertions) || ARRAY(SELECT ROW(nothing(), unnest(v_clashing), 0)::fact), '{}');
    IF NOT v_is_consistent AND (has_any(clashing_nodes(p_kb, v_touches)) OR is_unsatisfiable(p_kb.id)) THEN
        RAISE SQLSTATE '23K01';
    END IF;
    RETURN v_is_consistent;
END
$$;

-- As is_entailed, for each of the axioms.
CREATE OR REPLACE FUNCTION are_entailed(p_kb kb, p_axioms jsonb[]) RETURNS boolean[] LANGUAGE plpgsql AS $$
DECLARE
    v_answers boolean[] := ARRAY(SELECT stored_entailment(p_kb, axiom) FROM unnest(p_axioms) axiom);
    v_place integer := array_position(v_answers, NULL);
    v_kb kb;
BEGIN
    WHILE v_place IS NOT NULL LOOP
        BEGIN
            v_kb := start_supposing(p_kb);
            v_kb.loading := true;
            WHILE v_place IS NOT NULL LOOP
                -- Each has new individuals of its own: a row gets slower with every update in one transaction.
                v_answers[v_place] := NOT EXISTS (
                    SELECT FROM unnest(counterexamples(v_kb, p_axioms[v_place], v_place || '-')) a_case
                    WHERE is_consistent_case(v_kb, a_case));
                v_place := array_position(v_answers, NULL, v_place);
            END LOOP;
            RAISE SQLSTATE 'OMRB0';
        EXCEPTION
        WHEN SQLSTATE 'OMRB0' THEN
            NULL;
        -- Reasoning on past a clash may run into a limit, or leave the clash behind. That one is tested alone.
        WHEN SQLSTATE '23K01' OR program_limit_exceeded THEN
            v_answers[v_place] := is_entailed(p_kb, p_axioms[v_place]);
            v_place := array_position(v_answers, NULL, v_place);
        END;
    END LOOP;
    RETURN v_answers;
END
$$;

-- Those of the classes that lie below p_class.
CREATE OR REPLACE FUNCTION subclasses_among(p_kb kb, p_classes entity[], p_class jsonb) RETURNS bigint[]
LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        SELECT id
        FROM ROWS FROM (unnest(p_classes), unnest(are_entailed(p_kb, ARRAY(
            SELECT construct('SubClassOf', to_jsonb(iri), p_class) FROM unnest(p_classes))))) answer
        WHERE answer.unnest);
END
$$;

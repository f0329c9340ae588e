-- Closes a set of concepts without writing, for questions that must work on a replica.

-- As saturate_contexts, but in memory. Stored contexts serve as witnesses, unless an axiom is left out.
CREATE OR REPLACE FUNCTION closure_in_memory(p_kb kb, p_seed bigint[], p_without_axiom bigint DEFAULT NULL)
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_without bigint[] := ARRAY(
        SELECT id FROM rules_of_axiom(p_without_axiom)
        UNION ALL
        -- A lifted rule may rest on any axiom.
        SELECT id FROM rule
        WHERE p_without_axiom IS NOT NULL AND kb_id = p_kb.id AND origin = 'context' AND kind = 'subclass');
    v_seeds concept_set[] := ARRAY[ROW(p_seed)::concept_set];
    v_closed concept_set[] := ARRAY[ROW(close_locally('{}', p_seed, v_without))::concept_set];
    v_changed boolean := true;
    v_concepts bigint[];
    v_witness bigint[];
    v_gains bigint[];
    v_link record;
    v_known integer;
BEGIN
    WHILE v_changed AND nothing() <> ALL (v_closed[1].concepts) LOOP
        v_changed := false;
        FOR v_place IN 1 .. cardinality(v_seeds) LOOP
            v_concepts := v_closed[v_place].concepts;
            v_gains := ARRAY(
                SELECT g.head
                FROM rules_from(v_concepts, 'data_witness') r, from_data_witness(p_kb, r.role, r.data_range) g
                WHERE NOT ARRAY[r.id, g.rule_id] && v_without);
            FOR v_link IN
                SELECT DISTINCT d.role, d.filler, w.seed, stored.concepts
                FROM fired_witnesses(v_concepts, true) d,
                     passed_down(p_kb, d.role, v_concepts, v_without) p, witness_seed(p_kb, d.filler, p.heads) w
                LEFT JOIN LATERAL context_by_seed(w.seed) stored ON p_without_axiom IS NULL
                WHERE d.id <> ALL (v_without)
            LOOP
                v_witness := CASE WHEN v_link.filler = itself() THEN v_concepts ELSE v_link.concepts END;
                IF v_witness IS NULL THEN
                    v_known := array_position(v_seeds, ROW(v_link.seed)::concept_set);
                    IF v_known IS NULL THEN
                        v_seeds := v_seeds || ROW(v_link.seed)::concept_set;
                        v_closed := v_closed || ROW(close_locally('{}', v_link.seed, v_without))::concept_set;
                        v_known := cardinality(v_seeds);
                        v_changed := true;
                    END IF;
                    v_witness := v_closed[v_known].concepts;
                END IF;
                v_gains := v_gains || ARRAY(
                    SELECT g.head
                    FROM unnest(CASE WHEN v_link.filler = itself() THEN ARRAY[1, -1] ELSE ARRAY[1] END) direction,
                         from_witness(p_kb, v_link.role * direction, v_link.filler, v_witness) g
                    WHERE NOT ARRAY[g.rule_id] && v_without);
            END LOOP;
            IF NOT v_gains <@ v_concepts THEN
                v_closed[v_place] := ROW(close_locally(v_concepts, v_gains, v_without));
                v_changed := true;
            END IF;
        END LOOP;
    END LOOP;
    RETURN v_closed[1].concepts;
END
$$;

-- Without a rule that speaks of owl:Nothing, no two classes are disjoint.
CREATE OR REPLACE FUNCTION can_clash(p_kb bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM rule WHERE head = nothing() AND kb_id = p_kb)
        OR EXISTS (SELECT FROM rule WHERE filler = nothing() AND kb_id = p_kb);
END
$$;

CREATE OR REPLACE FUNCTION are_disjoint(p_kb kb, p_one bigint[], p_other bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_both bigint[] := p_one || p_other;
BEGIN
    IF nothing() = ANY (v_both) THEN
        RETURN true;
    END IF;
    -- Two closed sets can add to each other only through a conjunction, or through a witness.
    IF NOT EXISTS (SELECT FROM rules_from(v_both, 'conjunction') WHERE body <@ v_both AND head <> ALL (v_both))
       AND NOT EXISTS (SELECT FROM fired_witnesses(v_both, true) d, qualifying_roles(p_kb, -d.role))
       AND 'self' <> ALL (p_kb.kinds) THEN
        RETURN false;
    END IF;
    RETURN nothing() = ANY (closure_in_memory(p_kb, set_of(v_both)));
END
$$;

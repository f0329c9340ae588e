-- Errors that carry a proof.

-- One line for each step, premises before conclusions.
CREATE OR REPLACE FUNCTION narrative(p_steps ontomind.proof_step[]) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_half CONSTANT integer := 20;
    v_lines text[];
BEGIN
    v_lines := ARRAY(
        WITH placed AS (
            -- A step is told once all below it has been: before the next step that is no deeper.
            SELECT s.*, coalesce((SELECT n.step FROM unnest(p_steps[s.step + 1 : s.step + 200]) n
                                  WHERE n.depth <= s.depth LIMIT 1),
                                 cardinality(p_steps) + 1) AS ends_before
            FROM unnest(p_steps) s
        )
        SELECT escaped(line)
        FROM placed, LATERAL (SELECT clip(conclusion, 500) || CASE
            WHEN rule = 'asserted' AND reason IS NULL THEN ' is asserted'
            WHEN rule = 'asserted' AND (reason = conclusion OR axiom LIKE 'SameIndividual(%') THEN ', as asserted'
            WHEN rule = 'assumption' THEN ', as supposed'
            WHEN rule = 'derived' THEN ', as ' || derived_mark()
            ELSE ', since ' || clip(reason, 1000) END) told (line)
        GROUP BY line
        ORDER BY min(ARRAY[ends_before, -depth]));
    IF cardinality(v_lines) > 2 * c_half + 1 THEN
        v_lines := v_lines[:c_half] || format('... %s more steps ...', cardinality(v_lines) - 2 * c_half)
                || v_lines[cardinality(v_lines) - c_half + 1:];
    END IF;
    RETURN nullif(array_to_string(v_lines, E'\n'), '');
END
$$;

CREATE OR REPLACE FUNCTION facts_behind(p_steps ontomind.proof_step[]) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT clip(conclusion, 500) FROM unnest(p_steps)
             WHERE rule = 'asserted' AND axiom IS NULL GROUP BY conclusion ORDER BY min(step));

CREATE OR REPLACE FUNCTION axioms_behind(p_steps ontomind.proof_step[]) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT clip(one, 500) FROM unnest(p_steps), string_to_table(axiom, E'\n') one
             GROUP BY one ORDER BY min(step));

CREATE OR REPLACE FUNCTION culprits(p_steps ontomind.proof_step[]) RETURNS text LANGUAGE sql IMMUTABLE
RETURN concat_ws(', or ', 'the fact ' || listing(facts_behind(p_steps), 'or'),
                 'the axiom ' || listing(axioms_behind(p_steps), 'or'));

-- Why an unnamed individual cannot exist, if the steps above that only pass the contradiction on.
CREATE OR REPLACE FUNCTION clash_reason(p_steps ontomind.proof_step[]) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_steps[1].rule = 'unnamed' AND p_steps[1].axiom IS NULL
            THEN (SELECT reason FROM unnest(p_steps)
                  WHERE axiom IS NOT NULL AND conclusion LIKE '% cannot exist' ORDER BY step LIMIT 1) END;

-- A writer who may not read the knowledge base learns only that the change is refused.
CREATE OR REPLACE FUNCTION refuse_discreetly(p_kb kb, p_error text, p_effect text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_discreet(p_kb) THEN
        RAISE 'the change would %', format(p_effect, 'the knowledge base ' || p_kb.name)
            USING ERRCODE = error_code(p_error), HINT = 'A role that may read the knowledge base is told why.';
    END IF;
END
$$;

-- While supposing, the error is caught, and hands the proof to its catcher.
CREATE OR REPLACE FUNCTION fail_inconsistent(p_kb kb, p_steps ontomind.proof_step[]) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    -- Not through fail(), whose call psql would print in full below the explanation.
    RAISE 'the change would make the knowledge base % inconsistent%', escaped(p_kb.name),
        coalesce(': ' || escaped(clip(coalesce(clash_reason(p_steps), p_steps[1].reason), 500)), '')
        USING ERRCODE = error_code('inconsistent'),
              DETAIL = CASE WHEN p_kb.supposing THEN p_steps::text ELSE coalesce(narrative(p_steps), '') END,
              HINT = format('These cannot all hold. Delete, or do not add, %s.%s', escaped(culprits(p_steps)),
                  (SELECT ' Or add, or keep, a fact against ' || escaped(listing(array_agg(conclusion), 'or')) || '.'
                   FROM unnest(p_steps) WHERE rule = 'absent' HAVING count(*) > 0));
END
$$;

CREATE OR REPLACE FUNCTION refuse_clash(p_kb kb, p_goal goal) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM refuse_discreetly(p_kb, 'inconsistent', 'make %s inconsistent');
    PERFORM fail_inconsistent(p_kb, explain_goal(p_kb, p_goal));
END
$$;

-- Two names that are equal. p_axiom says that they differ; it is NULL if unique names do.
CREATE OR REPLACE FUNCTION explain_difference(p_kb kb, p_x bigint, p_y bigint, p_axiom bigint)
RETURNS ontomind.proof_step[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tree jsonb := (SELECT tree FROM axiom_by_id(p_axiom));
    v_both text := clip(term_text(p_x)) || ' and ' || clip(term_text(p_y));
BEGIN
    RETURN concluding('a contradiction about ' || v_both, 'different individuals', functional_text(p_kb, v_tree),
        CASE WHEN v_tree IS NULL THEN v_both || ' would be the same, and this knowledge base has unique names'
             ELSE axiom_words(p_kb, v_tree) END,
        explain_goal(p_kb, same_goal(p_x, p_y)));
END
$$;

CREATE OR REPLACE FUNCTION refuse_equality(p_kb kb, p_x bigint, p_y bigint, p_axiom bigint, p_too_many boolean)
RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_steps ontomind.proof_step[];
BEGIN
    IF p_too_many THEN
        PERFORM refuse_discreetly(p_kb, 'limit', 'give one individual of %s too many names');
        v_steps := explain_goal(p_kb, same_goal(p_x, p_y));
        PERFORM fail('limit',
            format('the change would make more than %s names equal to %s, through %s',
                   max_equals(), clip(term_text(p_y)),
                   listing(facts_behind(v_steps) || axioms_behind(v_steps))),
            narrative(v_steps), 'A placeholder value in a key or a functional property is the usual cause.');
    END IF;
    PERFORM refuse_discreetly(p_kb, 'inconsistent', 'make %s inconsistent');
    PERFORM fail_inconsistent(p_kb, explain_difference(p_kb, p_x, p_y, p_axiom));
END
$$;

-- Refuses a load that has left clashes, and tells the first of them in full.
CREATE OR REPLACE FUNCTION refuse_clashes(p_kb kb, p_what text DEFAULT 'load') RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_told CONSTANT integer := 50;
    v_clash record;
    v_steps ontomind.proof_step[];
    v_told text[] := '{}'::text[];
    v_count bigint := 0;
BEGIN
    FOR v_clash IN
        SELECT ARRAY[n.id] AS pair, NULL::bigint AS axiom_id
        FROM contexts_with(ARRAY[nothing(), p_kb.id]) c, nodes_in(c.id) n
        UNION ALL
        SELECT f.pair, f.axiom_id
        FROM group_faults(p_kb, ARRAY(
            SELECT n.id FROM node n, individual_by_id(n.id) i WHERE n.canonical_id = n.id AND i.kb_id = p_kb.id)) f
        WHERE has_equality(p_kb)
        ORDER BY 1
    LOOP
        PERFORM refuse_discreetly(p_kb, 'inconsistent', 'make %s inconsistent');
        v_count := v_count + 1;
        CONTINUE WHEN v_count > c_most_told;
        v_steps := CASE cardinality(v_clash.pair) WHEN 1 THEN explain_goal(p_kb, type_goal(nothing(), v_clash.pair[1]))
                                                  ELSE explain_difference(p_kb, v_clash.pair[1], v_clash.pair[2],
                                                                          v_clash.axiom_id) END;
        v_told := v_told || narrative(v_steps);
    END LOOP;

    IF v_count = 1 THEN
        PERFORM fail_inconsistent(p_kb, v_steps);
    ELSIF v_count > 1 THEN
        PERFORM fail('inconsistent',
            format('the %s would make the knowledge base %s inconsistent: there are %s clashes',
                   p_what, p_kb.name, v_count),
            array_to_string(
                v_told || CASE WHEN v_count > c_most_told
                               THEN format('... and %s more clashes', v_count - c_most_told) END,
                E'\n\n'),
            'For each clash, correct or leave out one of its facts, or an axiom that it rests on.');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION refuse_unsatisfiable(p_kb kb, p_classes bigint[]) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    -- The one with the fewest concepts is nearest to the cause.
    v_classes bigint[] := ARRAY(
        SELECT root FROM unnest(p_classes) class, context_by_root(class) ORDER BY cardinality(concepts), root);
    v_steps ontomind.proof_step[] := explain_goal(p_kb, class_goal(nothing(), v_classes[1]));
BEGIN
    PERFORM refuse_discreetly(p_kb, 'unsatisfiable', 'leave a class of %s unsatisfiable');
    PERFORM fail('unsatisfiable',
        format('the axiom would leave %s unsatisfiable: nothing could be an instance',
               listing(ARRAY(SELECT clip(entity_text(p_kb, class)) FROM unnest(v_classes) class))),
        narrative(v_steps),
        format('Delete, or do not add, %s. With allow_unsatisfiable => true it is accepted.', culprits(v_steps)));
END
$$;

CREATE OR REPLACE FUNCTION refuse_deleting_axiom(p_text text, p_steps ontomind.proof_step[]) RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_behind text[] :=
        CASE WHEN has_any(facts_behind(p_steps)) THEN facts_behind(p_steps) ELSE axioms_behind(p_steps) END;
BEGIN
    IF p_steps[1].rule = 'derived' THEN
        PERFORM fail('only_inferred',
            format('%s is not asserted, so it cannot be deleted: it was %s', p_text, derived_mark()),
            p_hint => 'To remove it, delete an axiom that it follows from.');
    END IF;
    PERFORM fail('only_inferred',
        format('%s is not asserted, so it cannot be deleted: it %s', p_text,
               coalesce('follows from ' || listing(v_behind), 'is always true')),
        narrative(p_steps),
        'To remove it, delete ' || nullif(culprits(p_steps), '') || '. It may follow in other ways too.');
END
$$;

CREATE OR REPLACE FUNCTION refuse_deleting(p_kb kb, p_goal goal) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM refuse_deleting_axiom(clip(goal_text(p_kb, p_goal), 500), explain_goal(p_kb, p_goal));
END
$$;

-- Finds the changes that a knowledge base does not take, for background timing and for a lenient load.

-- Applies them by halves, and returns those that fail alone. Each has a `subject`, and a `change` that is negative for
-- a withdrawal, and their type has a try_changes of its own. One subject's stay together for as long as they can, since
-- an UPDATE withdraws one fact and adds another.
CREATE OR REPLACE FUNCTION apply_by_halves(p_kb kb, p_changes anyarray)
RETURNS TABLE (misfit anyelement, refusal text, code text) LANGUAGE plpgsql AS $$
DECLARE
    v_count integer := cardinality(p_changes);
    v_try record := try_changes(p_kb, p_changes, p_needs_reason => v_count = 1);
    v_cut integer;
BEGIN
    IF v_try.refusal IS NULL THEN
        RETURN;
    ELSIF v_count = 1 THEN
        RETURN QUERY SELECT p_changes[1], v_try.refusal, v_try.code;
        RETURN;
    END IF;
    IF v_count BETWEEN 3 AND few() AND p_changes[1].change < 0 AND p_changes[1].subject = p_changes[v_count].subject
    THEN
        FOR v_place IN REVERSE v_count .. 1 LOOP
            IF (try_changes(p_kb, p_changes[:v_place - 1] || p_changes[v_place + 1:], false)).refusal IS NULL THEN
                RETURN QUERY SELECT * FROM apply_by_halves(p_kb, p_changes[v_place:v_place]);
                RETURN;
            END IF;
        END LOOP;
    END IF;
    SELECT place INTO v_cut
    FROM (SELECT ordinality AS place, subject = lead(subject) OVER (ORDER BY ordinality) AS is_inside
          FROM unnest(p_changes) WITH ORDINALITY) gap
    WHERE place < v_count ORDER BY is_inside, abs(2 * place - v_count) LIMIT 1;
    RETURN QUERY SELECT * FROM apply_by_halves(p_kb, p_changes[:v_cut]);
    RETURN QUERY SELECT * FROM apply_by_halves(p_kb, p_changes[v_cut + 1:]);
END
$$;

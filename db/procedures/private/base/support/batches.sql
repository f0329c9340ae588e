-- The triggers of direct DML note their changes in numbered batches, and the reasoner takes a batch at a time.
--
-- What a transaction has deleted stays in its way until it ends. A new number for each batch keeps every scan off those
-- rows, so that a long loop of statements stays linear. The number is in a table, where no writer can forge it.

-- Always the newest entry of its part of the index, so that is found at once too.
CREATE OR REPLACE FUNCTION current_batch(p_kb bigint) RETURNS TABLE (number integer)
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT number FROM pending_batch WHERE transaction = pg_current_xact_id() AND kb_id = p_kb AND kind = 'facts'
    ORDER BY number DESC LIMIT 1;
END;

-- The first batch sets a trigger for the commit, which takes in whatever is left.
CREATE OR REPLACE FUNCTION open_batch(p_kb bigint) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    v_number integer;
BEGIN
    SELECT number INTO v_number FROM current_batch(p_kb);
    IF FOUND THEN
        RETURN v_number;
    END IF;
    SET CONSTRAINTS last_batch DEFERRED;
    INSERT INTO pending_batch (kb_id, kind, number) VALUES (p_kb, 'facts', 1);
    RETURN 1;
END
$$;

-- Returns the number of the batch that was open; NULL if there was none.
CREATE OR REPLACE FUNCTION close_batch(p_kb bigint) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    v_number integer;
BEGIN
    UPDATE pending_batch SET number = number + 1
    WHERE transaction = pg_current_xact_id() AND kb_id = p_kb AND kind = 'facts'
      AND number = (SELECT number FROM current_batch(p_kb))
    RETURNING number - 1 INTO v_number;
    RETURN v_number;
END
$$;

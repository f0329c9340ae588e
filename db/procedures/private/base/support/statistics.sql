-- Refreshes the planner's statistics without waiting.

-- A table that autovacuum holds is skipped, and the server's warning of that is nothing that a user could act on.
CREATE OR REPLACE FUNCTION analyse_quietly(p_tables text) RETURNS void
LANGUAGE plpgsql SET client_min_messages = error AS $$
BEGIN
    EXECUTE format('ANALYZE (SKIP_LOCKED) %s', p_tables);
END
$$;

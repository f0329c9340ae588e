-- Keeps the list of what lenient loads have left out.

CREATE OR REPLACE FUNCTION unstage(p_misfits misfit[]) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off AS $$
BEGIN
    WITH facts AS (
        DELETE FROM pg_temp.load_fact f USING unnest(p_misfits) m WHERE f.number = m.number
        RETURNING f.source, f.line, m.statement, m.reason
    ), axioms AS (
        DELETE FROM pg_temp.load_axiom a USING unnest(p_misfits) m WHERE a.number = m.number
        RETURNING a.source, a.line, m.statement, m.reason
    )
    INSERT INTO pg_temp.load_left_out TABLE facts UNION ALL TABLE axioms;
    IF NOT FOUND THEN
        PERFORM fail('bad_value', 'a lenient load must number the statements that it stages');
    END IF;
END
$$;

-- A source's list is that of its latest load. But all that comes through a pipe is one source, so there it grows.
-- Returns this load's part of the report.
CREATE OR REPLACE FUNCTION record_left_out(p_replace boolean) RETURNS jsonb
LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    c_examples CONSTANT integer := 10;
    v_sources bigint[] := source_ids();
BEGIN
    DELETE FROM left_out
    WHERE source_id = ANY (ARRAY(SELECT id FROM pg_temp.load_source WHERE p_replace OR name <> '-'));
    INSERT INTO left_out
    SELECT v_sources[source], line, statement, reason FROM pg_temp.load_left_out
    EXCEPT
    SELECT * FROM left_out WHERE source_id = ANY (v_sources);
    RETURN (
        WITH listed AS (SELECT DISTINCT * FROM pg_temp.load_left_out)
        SELECT jsonb_build_object(
            'set_aside', (SELECT count(*) FROM listed),
            'first_set_aside', ARRAY(
                SELECT format('%s%s: %s: %s', (SELECT name FROM pg_temp.load_source s WHERE s.source = l.source),
                              ', line ' || line, clip(statement, 100), split_part(reason, E'\n', 1))
                FROM (SELECT * FROM listed ORDER BY source, line, statement LIMIT c_examples) l)));
END
$$;

CREATE OR REPLACE FUNCTION listed_left_out() RETURNS TABLE (kb text, source text, statement text, reason text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY
    SELECT k.name, s.name, l.statement, concat('line ' || l.line || ': ', l.reason)
    FROM (SELECT * FROM knowledge_base WHERE session_may(name, 'read') OFFSET 0) k
    JOIN ontomind_private.source s ON s.kb_id = k.id JOIN left_out l ON l.source_id = s.id
    ORDER BY 1, 2, l.line, 3;
END
$$;

-- Lets a role with no right read a view that create_view made.
--
-- PostgreSQL reads a view's tables as the view's owner, but calls its functions as whoever reads it. So such a view
-- takes a pass from the knowledge base's view "Pass", which needs its owner's right, and hands it to the twin of each
-- function that reads the knowledge base. A twin heeds nothing but the pass, so anyone may call it.

-- The capital keeps the name from blocking a table's.
CREATE OR REPLACE FUNCTION create_pass_view(p_kb_name text, p_kb bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($sql$
        CREATE VIEW %I."Pass" WITH (security_barrier) AS
        SELECT view_pass(secret) AS pass FROM knowledge_base WHERE id = %s
    $sql$, p_kb_name, p_kb);
END
$$;

-- Those that a compiled query calls with the name of the knowledge base first. schema/overloads.sql makes the twins.
CREATE OR REPLACE FUNCTION twinned_routines() RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY['facts_of', 'moved_facts', 'literal_parts', 'unnamed_matches', 'rooted_matches', 'view_is_current',
             'computed_answers', 'sparql_nodes', 'sparql_is_node', 'sparql_related', 'sparql_names_in_use',
             'sparql_triples', 'sparql_all_triples', 'sparql_still_complete'];

-- A call is told from the same words in a string by its odd number of quotes.
CREATE OR REPLACE FUNCTION with_passes(p_kb_name text, p_sql text) RETURNS text LANGUAGE sql STABLE
RETURN regexp_replace(p_sql,
    format($$ontomind_private\.(%s)\((?=E?'(?:'')*[^'])$$, array_to_string(twinned_routines(), '|')),
    format('ontomind_private.viewed_\1((TABLE %s."Pass"), ', replace(quote_ident(p_kb_name), '\', '\\')), 'g');

-- The twins, and the functions that only compute on their arguments.
CREATE OR REPLACE FUNCTION view_routines() RETURNS SETOF regprocedure LANGUAGE sql STABLE SET enable_seqscan = on AS $$
    SELECT oid FROM pg_proc
    WHERE pronamespace = 'ontomind_private'::regnamespace AND pg_get_userbyid(proowner) = current_user
      AND (proname ~ '^(viewed_|view_pass$|sparql_decoded$)'
           OR (proname ~ '^(sparql_|key_(parts?|spellings|text|value|word)$|percent_)' AND NOT prosecdef))
$$;

-- Only once a view needs them. PL/pgSQL finds the functions that it calls by name, which takes USAGE.
CREATE OR REPLACE FUNCTION share_view_routines() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF NOT has_schema_privilege('public', 'ontomind_private', 'USAGE')
       OR EXISTS (SELECT FROM view_routines() r WHERE NOT has_function_privilege('public', r, 'EXECUTE')) THEN
        PERFORM lock_privileges();
        EXECUTE format('GRANT USAGE ON SCHEMA ontomind_private TO PUBLIC; GRANT EXECUTE ON FUNCTION %s TO PUBLIC',
            (SELECT string_agg(r::text, ', ') FROM view_routines() r));
    END IF;
END
$$;

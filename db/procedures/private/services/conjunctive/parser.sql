-- Reads a conjunctive query: Q(?x, ?y) <- Wine(?x), sugar(?x, sweet), fromChateau(?x, ?y)
--
-- The result is the head's variables, and atoms as [class, term] or [property, term, term]. A predicate or an
-- individual is its IRI, a variable is "?name", and a literal is as in syntax/grammar.sql. If the body has more than
-- atoms, it has `conditions` too.

-- SPARQL has its first brace before any arrow.
CREATE OR REPLACE FUNCTION is_conjunctive(p_query text) RETURNS boolean LANGUAGE sql IMMUTABLE SECURITY DEFINER
RETURN p_query ~ '^(\s|#[^\n]*\n)*[^\s(){}<>#]*\s*\([^(){}]*\)\s*(<-|:-|←)'
    OR p_query !~* '^(\s|#[^\n]*\n)*(prefix|base|select|ask|construct|describe)\M';

CREATE OR REPLACE FUNCTION read_conjunctive(
    p_kb kb, p_query text, OUT head text[], OUT atoms jsonb, OUT body jsonb, OUT conditions jsonb[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_at integer := start_of(p_query, 'the query');
    v_token text := atom_token(p_query, v_at);
    v_starts integer[];
BEGIN
    IF NOT is_name_token(v_token) THEN
        PERFORM fail_expected(p_query, v_at, 'a name for the query');
    END IF;
    v_at := past_expected(p_query, past(p_query, v_at, v_token), '\(', '"("');
    head := '{}';
    WHILE substr(p_query, v_at, 1) <> ')' LOOP
        IF has_any(head) THEN
            v_at := past_expected(p_query, v_at, ',', '")"');
        END IF;
        v_token := atom_token(p_query, v_at);
        IF NOT is_variable_token(v_token) THEN
            PERFORM fail_expected(p_query, v_at, 'a variable');
        END IF;
        head := head || v_token;
        v_starts := v_starts || v_at;
        v_at := past(p_query, v_at, v_token);
    END LOOP;
    body := read_body(p_kb, p_query, past(p_query, v_at, ')'));

    FOR v_place IN 1 .. cardinality(head) LOOP
        IF substr(head[v_place], 2) <> ALL (variables_in(body)) OR array_position(head, head[v_place]) < v_place THEN
            PERFORM fail_expected(p_query, v_starts[v_place], 'a variable of the body, once');
        END IF;
    END LOOP;
    atoms := to_jsonb(ARRAY(
        SELECT to_jsonb(ARRAY(SELECT coalesce(to_jsonb('?' || variable_name(operand)), operand) FROM operands(atom)))
        FROM unnest(operand_list(body)) atom WHERE keyword(atom) ~ '(Class|Property)Atom'));
    IF jsonb_array_length(atoms) < operand_count(body) THEN
        conditions := checked_conditions(p_kb, p_query, body,
            to_jsonb(ARRAY(SELECT variable(substr(name, 2)) FROM unnest(head) name)));
    END IF;
END
$$;

-- Reads a conjunctive query: Q(?x, ?y) <- Wine(?x), sugar(?x, sweet), fromChateau(?x, ?y)
--
-- The result is the head's variables, and atoms as [class, term] or [property, term, term]. A predicate or an
-- individual is its IRI, a variable is "?name", and a literal is as in syntax/grammar.sql.

CREATE OR REPLACE FUNCTION max_atoms() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 500;

-- SPARQL has its first brace before any arrow.
CREATE OR REPLACE FUNCTION is_conjunctive(p_query text) RETURNS boolean LANGUAGE sql IMMUTABLE SECURITY DEFINER
RETURN p_query ~ '^(\s|#[^\n]*\n)*[^\s(){}<>#]*\s*\([^(){}]*\)\s*(<-|:-|←)'
    OR p_query !~* '^(\s|#[^\n]*\n)*(prefix|base|select|ask|construct|describe)\M';

CREATE OR REPLACE FUNCTION query_tokens(p_query text) RETURNS TABLE (token text, start integer)
LANGUAGE sql IMMUTABLE AS $$
    SELECT token, start
    FROM (
        SELECT m[1] AS token, (sum(length(m[1])) OVER (ORDER BY place) - length(m[1]) + 1)::integer AS start
        FROM regexp_matches(p_query,
            '\s+|#[^\n]*|<-|:-|←|<[A-Za-z][^<>\s]*>|"(?:[^"\\]|\\.)*"(?:\^\^(?:<[^<>\s]*>|[^\s(),]+)|@[A-Za-z0-9-]+)?'
            -- A bare word may have spaces in it, but does not start like an arrow.
            '|(?!:-)[^\s(),"<#←](?:[^(),"\n]*[^\s(),"])?|.', 'g') WITH ORDINALITY AS found (m, place)
    ) every_token
    WHERE token !~ '^[\s#]'
    ORDER BY start
$$;

CREATE OR REPLACE FUNCTION fail_query(p_query text, p_start integer, p_expected text, p_found text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail_syntax(p_query, coalesce(p_start, length(p_query) + 1),
        format('expected %s, found %s', p_expected, coalesce(clip(p_found, 60), 'the end')),
        'A conjunctive query looks like Q(?x, ?y) <- Wine(?x), sugar(?x, sweet), fromChateau(?x, ?y).');
END
$$;

CREATE OR REPLACE FUNCTION unquoted(p_token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(substring(p_token FROM '^"((?:[^"\\]|\\.)*)"'), '\\(["\\])', '\1', 'g');

-- p_property is set where a data value belongs.
CREATE OR REPLACE FUNCTION query_term(p_kb kb, p_token text, p_property entity) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_suffix text := substring(p_token FROM '^"(?:[^"\\]|\\.)*"(.+)$');
    v_lang text := substring(v_suffix FROM '^@(.*)');
    v_natural text := CASE WHEN p_token ~ '^[+-]?[0-9]+$' THEN xsd('integer')
                           WHEN p_token ~ '^[+-]?[0-9]*\.[0-9]+$' THEN xsd('decimal')
                           WHEN p_token IN ('true', 'false') THEN xsd('boolean') END;
BEGIN
    IF p_token LIKE '?%' THEN
        RETURN to_jsonb(p_token);
    ELSIF p_property.id IS NULL AND v_suffix IS NOT NULL THEN
        PERFORM fail('bad_value', format('the value %s stands where an individual belongs', clip(p_token)));
    ELSIF p_property.id IS NULL THEN
        RETURN to_jsonb(individual_iri(p_kb, coalesce(unquoted(p_token), p_token)));
    END IF;
    -- As for the text of a fact, the property's range decides. Without one, a number without quotes is a number.
    RETURN literal_tree(valid_literal(coalesce(unquoted(p_token), p_token),
        chosen_datatype(p_kb, p_property.id, substring(v_suffix FROM '^\^\^(.*)'), v_lang,
            CASE WHEN declared_datatype(p_property.id) IS NULL THEN v_natural END),
        v_lang));
END
$$;

-- Labels, equality and the rest of the standard vocabulary are not facts of a class or property.
CREATE OR REPLACE FUNCTION refuse_vocabulary(p_kb kb, p_name text) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_iri text := (read_name(p_kb, p_name, 'class or property')).iri;
BEGIN
    IF starts_with(v_iri, rdf('')) OR starts_with(v_iri, rdfs('')) OR starts_with(v_iri, owl(''))
       OR (find_entity(p_kb, p_name, '{annotation_property}')).iri IS NOT NULL THEN
        PERFORM fail('unknown_name', format('a conjunctive query cannot ask about "%s"', clip(p_name)),
            p_hint => 'It reads the facts of classes and properties. For annotations, equality and axioms, use SPARQL: '
                      '`ontomind query`, or abox_qry.sparql.');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION query_atom(p_kb kb, p_predicate text, p_terms text[]) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := coalesce(unquoted(p_predicate), p_predicate);
    v_entity entity;
BEGIN
    IF (find_entity(p_kb, v_name, CASE cardinality(p_terms) WHEN 1 THEN '{class}'::entity_kind[]
                                  ELSE '{object_property,data_property}' END)).iri IS NULL THEN
        PERFORM refuse_vocabulary(p_kb, v_name);
    END IF;
    v_entity := require_predicate(p_kb, v_name, cardinality(p_terms) = 1, p_terms[2] LIKE '"%');
    IF v_entity.id IS NULL THEN
        PERFORM fail('not_supported', 'the top and bottom properties can be used only in axioms');
    END IF;
    RETURN jsonb_build_array(v_entity.iri, query_term(p_kb, p_terms[1], NULL))
        || CASE cardinality(p_terms) WHEN 1 THEN '[]'
           ELSE jsonb_build_array(query_term(p_kb, p_terms[2],
               CASE WHEN v_entity.kind = 'data_property' THEN v_entity END)) END;
END
$$;

CREATE OR REPLACE FUNCTION read_conjunctive(p_kb kb, p_query text, OUT head text[], OUT atoms jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_longest CONSTANT integer := 1000000;
    v_tokens text[];
    v_starts integer[];
    v_at integer := 1;
    v_head_at integer;
    v_predicate text;
    v_terms text[];
    v_atoms jsonb[] := '{}'::jsonb[];
BEGIN
    IF length(required(p_query, 'the query')) > c_longest THEN
        PERFORM fail('limit', format('the query is longer than %s characters', c_longest));
    END IF;
    SELECT array_agg(token), array_agg(start) INTO v_tokens, v_starts FROM query_tokens(p_query);
    IF cardinality(array_positions(v_tokens, '(')) > max_atoms() + 1 THEN
        PERFORM fail('limit', format('the query has more than %s atoms', max_atoms()));
    END IF;

    -- The head reads like one more atom.
    LOOP
        v_predicate := v_tokens[v_at];
        IF coalesce(v_predicate ~ '^(\?.*|[(),"<]|<-|:-|←)$', true) THEN
            PERFORM fail_query(p_query, v_starts[v_at],
                CASE WHEN head IS NULL THEN 'a name for the query' ELSE 'a class or a property' END, v_predicate);
        ELSIF v_tokens[v_at + 1] IS DISTINCT FROM '(' THEN
            PERFORM fail_query(p_query, v_starts[v_at + 1], '"("', v_tokens[v_at + 1]);
        END IF;
        v_at := v_at + 2;
        v_head_at := coalesce(v_head_at, v_at);
        v_terms := '{}'::text[];
        WHILE has_any(v_terms) OR head IS NOT NULL OR v_tokens[v_at] IS DISTINCT FROM ')' LOOP
            IF NOT coalesce(v_tokens[v_at] ~ '^\?[A-Za-z0-9_\u00C0-\uFFFD]+$' AND octet_length(v_tokens[v_at]) <= 64
                            OR (head IS NOT NULL AND v_tokens[v_at] !~ '^(\?.*|[(),"<]|<-|:-|←)$'), false) THEN
                PERFORM fail_query(p_query, v_starts[v_at],
                    CASE WHEN head IS NULL THEN 'a variable' ELSE 'a variable, a name or a value' END, v_tokens[v_at]);
            END IF;
            v_terms := v_terms || CASE v_tokens[v_at] WHEN '_' THEN '? ' || v_at ELSE v_tokens[v_at] END;
            v_at := v_at + 1;
            EXIT WHEN v_tokens[v_at] = ')';
            IF v_tokens[v_at] IS DISTINCT FROM ',' OR (head IS NOT NULL AND cardinality(v_terms) = 2) THEN
                PERFORM fail_query(p_query, v_starts[v_at], '")"', v_tokens[v_at]);
            END IF;
            v_at := v_at + 1;
        END LOOP;
        v_at := v_at + 1;

        IF head IS NULL THEN
            head := v_terms;
            IF coalesce(v_tokens[v_at] NOT IN ('<-', ':-', '←'), true) THEN
                PERFORM fail_query(p_query, v_starts[v_at], '"<-"', v_tokens[v_at]);
            END IF;
        ELSE
            v_atoms := v_atoms || query_atom(p_kb, v_predicate, v_terms);
            EXIT WHEN v_at > cardinality(v_tokens) OR v_tokens[v_at:] = '{.}';
            IF v_tokens[v_at] <> ',' THEN
                PERFORM fail_query(p_query, v_starts[v_at], '"," or the end', v_tokens[v_at]);
            END IF;
        END IF;
        v_at := v_at + 1;
    END LOOP;

    atoms := to_jsonb(v_atoms);
    FOR v_place IN 1 .. cardinality(head) LOOP
        IF NOT atoms @> jsonb_build_array(jsonb_build_array(head[v_place]))
           OR array_position(head, head[v_place]) < v_place THEN
            PERFORM fail_query(p_query, v_starts[v_head_at + 2 * v_place - 2],
                'a variable of the body, once', head[v_place]);
        END IF;
    END LOOP;
END
$$;

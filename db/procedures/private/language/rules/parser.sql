-- Reads the body of a rule or a conjunctive query: atoms, comparisons, `not` and aggregates. See trees.sql.

CREATE OR REPLACE FUNCTION max_atoms() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 500;

CREATE OR REPLACE FUNCTION aggregate_pattern() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'count|sum|min|max|avg';

CREATE OR REPLACE FUNCTION comparison_pattern() RETURNS text LANGUAGE sql IMMUTABLE RETURN '<=|>=|!=|<>|==?|<|>';

CREATE OR REPLACE FUNCTION require_shallow(p_depth integer) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_depth > max_nesting() THEN
        PERFORM fail('limit', format('the expression is nested more than %s levels deep', max_nesting()));
    END IF;
END
$$;

-- p_at is at the name, which a parenthesis follows.
CREATE OR REPLACE FUNCTION read_call(
    p_kb kb, p_text text, p_name text, p_depth integer, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_start integer := p_at;
    v_name text := lower(p_name COLLATE "C");
    v_is_aggregate boolean := v_name ~ ('^(' || aggregate_pattern() || ')$');
    v_read record;
BEGIN
    IF NOT v_is_aggregate AND (value_function(v_name, NULL)).template IS NULL THEN
        PERFORM fail('unknown_name', format('there is no function "%s"', clip(p_name)),
            format('It is at %s. %s', place_in_text(p_text, p_at), text_up_to(p_text, p_at)),
            CASE WHEN v_name IN ('now', 'today')
                 THEN 'What follows from the clock would go stale. State the date as a fact, and update that.' END);
    END IF;
    tree := jsonb_build_array(CASE WHEN v_is_aggregate THEN 'Aggregate' ELSE 'Call' END, v_name);
    p_at := past(p_text, p_at, p_name);
    LOOP
        v_read := read_expression(p_kb, p_text, 1, p_depth + 1, past(p_text, p_at, ','));
        tree := tree || jsonb_build_array(v_read.tree);
        p_at := v_read.p_at;
        EXIT WHEN v_is_aggregate OR substr(p_text, p_at, 1) <> ',';
    END LOOP;
    IF v_is_aggregate THEN
        SELECT * INTO v_read FROM read_conditions(p_kb, p_text, p_depth + 1, past_expected(p_text, p_at, ':', '":"'));
        tree := tree || v_read.trees;
        p_at := v_read.p_at;
    ELSIF (value_function(v_name, operand_count(tree) - 1)).template IS NULL THEN
        PERFORM fail_syntax(p_text, v_start,
            format('%s does not take %s', p_name, counted(operand_count(tree) - 1, 'argument')), '');
    END IF;
    p_at := past_expected(p_text, p_at, '\)', '")"');
END
$$;

-- Level 1 is a sum, 2 a product, and 3 a single operand. A name, or a text without a datatype, is left as
-- ["Word", token, position], since its meaning depends on what it is compared with.
CREATE OR REPLACE FUNCTION read_expression(
    p_kb kb, p_text text, p_level integer, p_depth integer, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text;
    v_read record;
BEGIN
    PERFORM require_shallow(p_depth);
    IF p_level < 3 THEN
        LOOP
            v_read := read_expression(p_kb, p_text, p_level + 1, p_depth, past(p_text, p_at, coalesce(v_token, '')));
            tree := CASE WHEN tree IS NULL THEN v_read.tree ELSE call_tree(v_token, tree, v_read.tree) END;
            p_at := v_read.p_at;
            v_token := matched_at(p_text, p_at, CASE p_level WHEN 1 THEN '[+-]' ELSE '[*/%]' END);
            EXIT WHEN v_token IS NULL;
            p_depth := p_depth + 1;
        END LOOP;
        RETURN;
    END IF;

    v_token := matched_at(p_text, p_at, variable_pattern() || '|-?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?|[(-]'
        '|"(?:[^"\\]|\\.)*"(?:\^\^(?:<[^<>\s]*>|[\w:]+)|@[A-Za-z0-9-]+)?|<[A-Za-z][^<>\s]*>'
        '|[A-Za-z_:\u00C0-\uFFFD](?:[\w:./\u00C0-\uFFFD-]*[\w\u00C0-\uFFFD])?');
    IF v_token IS NULL OR (v_token LIKE '?%' AND NOT is_variable_token(v_token)) THEN
        PERFORM fail_expected(p_text, p_at, 'a variable or a value');
    ELSIF v_token IN ('(', '-') THEN
        v_read := read_expression(p_kb, p_text, CASE v_token WHEN '(' THEN 1 ELSE 3 END, p_depth + 1,
                                  past(p_text, p_at, v_token));
        tree := CASE v_token WHEN '(' THEN v_read.tree ELSE call_tree('-', v_read.tree) END;
        p_at := CASE v_token WHEN '(' THEN past_expected(p_text, v_read.p_at, '\)', '")"') ELSE v_read.p_at END;
        RETURN;
    ELSIF v_token ~ '^[A-Za-z]\w*$' AND substr(p_text, past(p_text, p_at, v_token), 1) = '(' THEN
        SELECT c.p_at, c.tree INTO p_at, tree FROM read_call(p_kb, p_text, v_token, p_depth, p_at) c;
        RETURN;
    END IF;
    tree := CASE
        WHEN v_token LIKE '?%' THEN variable(substr(v_token, 2))
        WHEN v_token ~ '^[-.0-9]|^(true|false)$' THEN literal_tree(valid_literal(v_token, xsd(CASE
            WHEN v_token ~ '^[tf]' THEN 'boolean' WHEN v_token ~ '[eE]' THEN 'double'
            WHEN strpos(v_token, '.') > 0 THEN 'decimal' ELSE 'integer' END), NULL))
        WHEN v_token LIKE '"%' AND v_token NOT LIKE '%"'
            THEN atom_term(p_kb, v_token, built_in_entity(p_kb, owl('Thing')))
        ELSE jsonb_build_array('Word', v_token, p_at) END;
    p_at := past(p_text, p_at, v_token);
END
$$;

-- A class or property wins over `not` and over a function of the same name, unless an operator or a colon follows.
CREATE OR REPLACE FUNCTION kind_of_condition(p_kb kb, p_text text, p_at integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text := atom_token(p_text, p_at);
    v_word text := matched_at(p_text, p_at, '[A-Za-z]\w*(?=\s*\()');
    v_is_function boolean := v_word ~* ('^(' || aggregate_pattern() || ')$')
                             OR (value_function(v_word, NULL)).template IS NOT NULL;
BEGIN
    IF v_is_function AND matched_at(p_text, p_at, '\w+\s*\((?:\s*\?[^,()]*:|[^()]*\)\s*[=<>!+*/%-])') IS NOT NULL THEN
        RETURN 'expression';
    ELSIF is_name_token(v_token) AND substr(p_text, past(p_text, p_at, v_token), 1) = '(' AND v_token <> '""' AND (
        find_entity(p_kb, coalesce(unquoted(v_token), v_token),
            '{class,object_property,data_property}')).iri IS NOT NULL
    THEN
        RETURN 'atom';
    END IF;
    RETURN CASE
        WHEN matched_at(p_text, p_at, '[Nn][Oo][Tt][\s(]') IS NOT NULL THEN 'not'
        WHEN v_is_function OR matched_at(p_text, p_at, '\(|-|(?:"(?:[^"\\]|\\.)*"[^\s(),]*?|<[^<>\s]*>|[^\s(),"<]+'
            '|\w+\([^()]*\))\s*(?:[=<>!+*%]|[/-][\s?(0-9])') IS NOT NULL THEN 'expression'
        ELSE 'atom' END;
END
$$;

CREATE OR REPLACE FUNCTION read_condition(p_kb kb, p_text text, p_depth integer, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_read record;
    v_operator text;
BEGIN
    PERFORM require_shallow(p_depth);
    CASE kind_of_condition(p_kb, p_text, p_at)
    WHEN 'atom' THEN
        SELECT a.p_at, a.tree INTO p_at, tree FROM read_atom(p_kb, p_text, p_at) a;
    WHEN 'not' THEN
        p_at := past(p_text, p_at, 'not');
        IF substr(p_text, p_at, 1) = '(' THEN
            SELECT past_expected(p_text, c.p_at, '\)', '"," or ")"'), '["Not"]' || c.trees INTO p_at, tree
            FROM read_conditions(p_kb, p_text, p_depth + 1, past(p_text, p_at, '(')) c;
        ELSE
            SELECT c.p_at, construct('Not', c.tree) INTO p_at, tree
            FROM read_condition(p_kb, p_text, p_depth + 1, p_at) c;
        END IF;
    ELSE
        SELECT e.p_at, e.tree INTO p_at, tree FROM read_expression(p_kb, p_text, 1, p_depth, p_at) e;
        IF keyword(tree) = 'Call' AND (value_function(tree ->> 1, operand_count(tree) - 1)).is_test THEN
            RETURN;
        END IF;
        v_operator := matched_at(p_text, p_at, comparison_pattern());
        v_read := read_expression(p_kb, p_text, 1, p_depth,
                                  past_expected(p_text, p_at, comparison_pattern(), 'a comparison, such as = or <'));
        tree := call_tree(
            CASE v_operator WHEN '<>' THEN '!=' WHEN '==' THEN '=' ELSE v_operator END, tree, v_read.tree);
        p_at := v_read.p_at;
    END CASE;
END
$$;

CREATE OR REPLACE FUNCTION read_conditions(p_kb kb, p_text text, p_depth integer, INOUT p_at integer, OUT trees jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_read record;
BEGIN
    trees := '[]';
    LOOP
        IF jsonb_array_length(trees) = max_atoms() THEN
            PERFORM fail('limit', format('the query has more than %s atoms', max_atoms()));
        END IF;
        v_read := read_condition(p_kb, p_text, p_depth, p_at);
        trees := trees || jsonb_build_array(v_read.tree);
        p_at := v_read.p_at;
        EXIT WHEN substr(p_text, p_at, 1) <> ',';
        p_at := past(p_text, p_at, ',');
    END LOOP;
END
$$;

-- Gives each Word its meaning. Beside a variable, that is what it would mean in the variable's place in p_atoms.
CREATE OR REPLACE FUNCTION without_words(p_kb kb, p_text text, p_tree jsonb, p_atoms jsonb[]) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_sides jsonb[] := operand_list(p_tree, 2);
    v_property entity;
    v_is_individual boolean;
BEGIN
    IF keyword(p_tree) = 'Word' THEN
        IF p_tree ->> 1 NOT LIKE '"%' THEN
            PERFORM fail_expected(p_text, (p_tree ->> 2)::integer, 'a variable or a value');
        END IF;
        RETURN literal_tree(valid_literal(unquoted(p_tree ->> 1), xsd('string'), NULL));
    ELSIF coalesce(keyword(p_tree) ~ 'Atom$|^Variable$', true) THEN
        RETURN p_tree;
    ELSIF keyword(p_tree) = 'Call' AND p_tree ->> 1 ~ ('^(' || comparison_pattern() || ')$') THEN
        v_is_individual := p_tree ->> 1 IN ('=', '!=') AND EXISTS (
            SELECT FROM unnest(p_atoms) atom, operands(atom) o
            WHERE o.operand = ANY (v_sides) AND keyword(o.operand) = 'Variable'
              AND (o.place = 2 OR keyword(atom) = 'ObjectPropertyAtom'));
        SELECT e.* INTO v_property FROM unnest(p_atoms) atom, entities_by_iri(p_kb.id, atom ->> 1) e
        WHERE atom -> 3 = ANY (v_sides) AND e.kind = 'data_property' AND NOT v_is_individual;
        IF v_is_individual OR FOUND THEN
            v_sides := ARRAY(
                SELECT CASE WHEN keyword(side) = 'Word' AND (side ->> 1 LIKE '"%' OR p_tree ->> 1 IN ('=', '!='))
                            THEN atom_term(p_kb, side ->> 1, v_property)
                            WHEN v_is_individual AND side ->> 'datatype' = xsd('integer')
                            THEN atom_term(p_kb, side ->> 'lexical', NULL) ELSE side END
                FROM unnest(v_sides) side);
            p_tree := call_tree(p_tree ->> 1, VARIADIC v_sides);
        END IF;
        IF v_is_individual THEN
            RETURN CASE p_tree ->> 1 WHEN '=' THEN construct('SameIndividualAtom', VARIADIC v_sides)
                                     ELSE construct('Not', construct('SameIndividualAtom', VARIADIC v_sides)) END;
        END IF;
    END IF;
    RETURN construct(keyword(p_tree),
        VARIADIC ARRAY(SELECT without_words(p_kb, p_text, operand, p_atoms) FROM operands(p_tree)));
END
$$;

-- From the arrow to the end of the text.
CREATE OR REPLACE FUNCTION read_body(p_kb kb, p_text text, p_at integer) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_read record := read_conditions(p_kb, p_text, 0, past_expected(p_text, p_at, arrow_pattern(), '"<-"'));
    v_body jsonb := '["Body"]' || v_read.trees;
BEGIN
    IF past(p_text, v_read.p_at, coalesce(matched_at(p_text, v_read.p_at, '\.'), '')) <= length(p_text) THEN
        PERFORM fail_expected(p_text, v_read.p_at, '"," or the end');
    END IF;
    v_body := without_words(p_kb, p_text, v_body, ARRAY(SELECT parts_called(v_body, 'Atom$')));
    -- In a string of the tree, these quotes would be escaped.
    RETURN (SELECT string_agg(CASE WHEN place > 1 THEN variable(' ' || place)::text ELSE '' END || piece, '')
            FROM string_to_table(v_body::text, variable(' ')::text) WITH ORDINALITY AS pieces (piece, place))::jsonb;
END
$$;

-- The position of the first token.
CREATE OR REPLACE FUNCTION start_of(p_text text, p_what text) RETURNS integer LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_longest CONSTANT integer := 1000000;
BEGIN
    IF length(required(p_text, p_what)) > c_longest THEN
        PERFORM fail('limit', format('%s is longer than %s characters', p_what, c_longest));
    END IF;
    RETURN past(p_text, 1, '');
END
$$;

CREATE OR REPLACE FUNCTION parse_rule(p_kb kb, p_text text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_at integer := start_of(p_text, 'the rule');
    v_head jsonb := '["Head"]'::jsonb;
    v_read record;
BEGIN
    LOOP
        v_read := read_atom(p_kb, p_text, v_at);
        v_head := v_head || jsonb_build_array(v_read.tree);
        EXIT WHEN substr(p_text, v_read.p_at, 1) <> ',';
        v_at := past(p_text, v_read.p_at, ',');
    END LOOP;
    RETURN construct('Rule', read_body(p_kb, p_text, v_read.p_at), v_head);
END
$$;

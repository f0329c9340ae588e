-- The text of a rule or a conjunctive query is read from a position, since what makes a token depends on where it
-- stands: a name in an atom may hold spaces and operators.

CREATE OR REPLACE FUNCTION matched_at(p_text text, p_at integer, p_pattern text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN substring(substr(p_text, p_at) FROM '^(' || p_pattern || ')');

-- The position of what follows the token, past spaces and comments.
CREATE OR REPLACE FUNCTION past(p_text text, p_at integer, p_token text) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN p_at + length(p_token) + length(matched_at(p_text, p_at + length(p_token), '(?:\s|#[^\n]*)*'));

CREATE OR REPLACE FUNCTION variable_pattern() RETURNS text LANGUAGE sql IMMUTABLE RETURN '\?[A-Za-z0-9_\u00C0-\uFFFD]+';

CREATE OR REPLACE FUNCTION arrow_pattern() RETURNS text LANGUAGE sql IMMUTABLE RETURN '<-|:-|←';

-- A bare word may have spaces in it, but does not start like an arrow.
CREATE OR REPLACE FUNCTION atom_token(p_text text, p_at integer) RETURNS text LANGUAGE sql IMMUTABLE
RETURN matched_at(p_text, p_at, arrow_pattern() || '|<[A-Za-z][^<>\s]*>'
    '|"(?:[^"\\]|\\.)*"(?:\^\^(?:<[^<>\s]*>|[^\s(),]+)|@[A-Za-z0-9-]+)?'
    '|(?!:-)[^\s(),"<#←](?:[^(),"\n]*[^\s(),"])?|.');

CREATE OR REPLACE FUNCTION is_name_token(p_token text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_token !~ ('^(\?.*|[(),"<]|' || arrow_pattern() || ')$'), false);

CREATE OR REPLACE FUNCTION is_variable_token(p_token text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_token ~ ('^' || variable_pattern() || '$') AND octet_length(p_token) <= 64, false);

CREATE OR REPLACE FUNCTION fail_expected(p_text text, p_at integer, p_expected text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail_syntax(p_text, p_at,
        format('expected %s, found %s', p_expected, coalesce(clip(atom_token(p_text, p_at), 60), 'the end')),
        'A conjunctive query looks like Q(?x, ?y) <- Wine(?x), sugar(?x, sweet), fromChateau(?x, ?y), '
        'and a rule like Dear(?x) <- price(?x, ?p), ?p > 100.');
END
$$;

-- The position past a token that must come here.
CREATE OR REPLACE FUNCTION past_expected(p_text text, p_at integer, p_pattern text, p_expected text) RETURNS integer
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text := matched_at(p_text, p_at, p_pattern);
BEGIN
    IF v_token IS NULL THEN
        PERFORM fail_expected(p_text, p_at, p_expected);
    END IF;
    RETURN past(p_text, p_at, v_token);
END
$$;

CREATE OR REPLACE FUNCTION unquoted(p_token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(substring(p_token FROM '^"((?:[^"\\]|\\.)*)"'), '\\(["\\])', '\1', 'g');

-- From the text that a row gives to individuals and literals.

CREATE OR REPLACE FUNCTION cell_iri(p_kb kb, p_mapping mapping, p_is_iri boolean, p_text text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_text = '' THEN
        PERFORM fail('bad_value',
            CASE WHEN is_discreet(p_kb) THEN 'a mapping' ELSE mapping_text(p_mapping) END || ' gives an empty name',
            p_hint => $hint$NULL makes no fact: map nullif(name, '') to pass over such rows.$hint$);
    ELSIF NOT p_is_iri THEN
        RETURN individual_iri(p_kb, wrapped('word', p_text));
    END IF;
    RETURN CASE WHEN is_iri(p_text) AND (read_name(p_kb, p_text, 'individual')).word IS NOT NULL THEN p_text
                ELSE individual_iri(p_kb, p_text) END;
END
$$;

CREATE OR REPLACE FUNCTION gives_iris(p_mapping mapping, p_row row_reference) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_row.table_id IS NULL THEN
        RETURN p_mapping.iri;
    END IF;
    RETURN (SELECT is_iri FROM identified_by_id(p_row.table_id));
END
$$;

-- Plain words that no other namespace has need no closer look, which would be most of the work of a large INSERT.
-- p_homes are the knowledge base's namespaces.
CREATE OR REPLACE FUNCTION cell_iris(p_kb kb, p_homes text[], p_mapping mapping, p_row row_reference, p_texts text[])
RETURNS text[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_is_iri boolean := gives_iris(p_mapping, p_row);
BEGIN
    IF NOT v_is_iri AND p_homes = '{}' AND '' <> ALL (p_texts)
       AND array_to_string(p_texts, '') COLLATE "C" !~ '[^A-Za-z0-9._~-]' THEN
        -- No IRI has a space.
        RETURN string_to_array(p_kb.base_iri || array_to_string(p_texts, ' ' || p_kb.base_iri), ' ');
    END IF;
    RETURN ARRAY(
        SELECT CASE WHEN v_is_iri OR word COLLATE "C" !~ '^[A-Za-z0-9 /._~-]+$'
                      OR EXISTS (SELECT FROM unnest(p_homes) home, individual_by_iri(p_kb.id, home || encoded))
                      OR (word <> encoded AND EXISTS (
                          SELECT FROM unnest(p_homes || p_kb.base_iri) home, individual_by_iri(p_kb.id, home || word)))
                    THEN cell_iri(p_kb, p_mapping, v_is_iri, word) ELSE p_kb.base_iri || encoded END
        FROM unnest(p_texts) word, LATERAL (SELECT replace(replace(word, ' ', '%20'), '/', '%2F')) e (encoded));
END
$$;

CREATE OR REPLACE FUNCTION cell_literals(p_kb kb, p_mapping mapping, p_cells row_tally[]) RETURNS literal[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_natural text := p_mapping.natural_datatype;
    v_datatype text := chosen_datatype(p_kb, p_mapping.predicate, '<' || p_mapping.datatype || '>',
        p_mapping.lang, v_natural);
    v_literals literal[] := ARRAY(
        SELECT read_literal(fitted_number(xsd_spelling(object, v_natural), v_natural, v_datatype),
                            v_datatype, p_mapping.lang)
        FROM unnest(p_cells));
    v_place integer := array_position(ARRAY(SELECT space FROM unnest(v_literals)), 'invalid');
BEGIN
    IF v_place IS NOT NULL THEN
        PERFORM fail('bad_value',
            format('"%s" is not a valid %s', clip(v_literals[v_place].lexical),
                   CASE WHEN is_discreet(p_kb) THEN 'value of its mapping' ELSE short_datatype(v_datatype) END),
            CASE WHEN NOT is_discreet(p_kb) THEN
                format('%s gives it for the row with %s = %L.', overlay(mapping_text(p_mapping) PLACING 'T' FROM 1),
                       clip(p_mapping.subject), clip(p_cells[v_place].subject)) END);
    END IF;
    RETURN v_literals;
END
$$;

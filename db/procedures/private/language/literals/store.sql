-- Gives each literal, as written, one id for as long as something uses it.

CREATE OR REPLACE FUNCTION stored_literal(p_kb bigint, p_literal literal) RETURNS SETOF literal
LANGUAGE sql STABLE AS $$
    SELECT * FROM literals_by_value(p_kb, (p_literal).value_digest) l
    WHERE l.lexical = (p_literal).lexical AND l.datatype = (p_literal).datatype
      AND l.lang IS NOT DISTINCT FROM (p_literal).lang
$$;

CREATE OR REPLACE FUNCTION store_literals(p_kb bigint, p_literals literal[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO literal (kb_id, lexical, datatype, lang, space, value_digest, as_number, as_time)
    SELECT DISTINCT p_kb, l.lexical, l.datatype, l.lang, l.space, l.value_digest, l.as_number, l.as_time
    FROM unnest(p_literals) l
    WHERE NOT EXISTS (SELECT FROM stored_literal(p_kb, l));
END
$$;

CREATE OR REPLACE FUNCTION literal_id(p_kb bigint, p_literal literal) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM store_literals(p_kb, ARRAY[p_literal]);
    RETURN (SELECT id FROM stored_literal(p_kb, p_literal));
END
$$;

-- A deleted value must not linger in the database. Ids of anything but literals are passed over.
CREATE OR REPLACE FUNCTION drop_unused_literals(p_kb bigint, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_literals bigint[] := ARRAY(SELECT DISTINCT l.id FROM unnest(p_ids) candidate, literal_by_id(candidate) l);
    v_properties bigint[];
BEGIN
    IF NOT has_any(v_literals) THEN
        RETURN;
    END IF;
    v_properties := ARRAY(SELECT id FROM entity WHERE kb_id = p_kb AND kind = 'data_property');
    DELETE FROM literal WHERE id = ANY (ARRAY(
        SELECT candidate
        FROM unnest(v_literals) candidate
        WHERE NOT EXISTS (SELECT FROM unnest(v_properties) property, edges_from(-property, candidate))
          AND NOT EXISTS (SELECT FROM rules_about(candidate, 'value'))));
END
$$;

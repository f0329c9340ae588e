-- Gives each literal, as written, one id for as long as something uses it.
--
-- Writers must not wait for each other over a common value. So they take the id from a hash of the literal, and add a
-- row of their own if they cannot lock one that is there. A load takes ids from the sequence, to keep them in order.

CREATE OR REPLACE FUNCTION stored_literal(p_kb bigint, p_literal literal) RETURNS SETOF literal
LANGUAGE sql STABLE AS $$
    SELECT * FROM literal
    WHERE value_digest = (p_literal).value_digest AND kb_id = p_kb AND lexical = (p_literal).lexical
      AND datatype = (p_literal).datatype AND lang IS NOT DISTINCT FROM (p_literal).lang
    LIMIT 1
$$;

-- Far above any id from the sequence, and still exact as a double.
CREATE OR REPLACE FUNCTION first_hashed_id() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 1::bigint << 52;

CREATE OR REPLACE FUNCTION hashed_id(p_kb bigint, p_literal literal) RETURNS bigint LANGUAGE sql STABLE
RETURN first_hashed_id() | ((first_hashed_id() - 1) & uuid_hash_extended(
    text_digest(concat_ws(' ', p_kb, (p_literal).datatype, '@' || (p_literal).lang, '"' || (p_literal).lexical)), 0));

-- Returns the id of one literal, and keeps others from dropping it.
CREATE OR REPLACE FUNCTION pin_literal(p_kb kb, p_literal literal) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    SELECT id INTO p_literal.id FROM stored_literal(p_kb.id, p_literal);
    IF p_literal.id >= first_hashed_id() THEN
        PERFORM FROM literal WHERE id = p_literal.id LIMIT 1 FOR KEY SHARE SKIP LOCKED;
    ELSIF FOUND THEN
        PERFORM FROM literal WHERE id = p_literal.id FOR KEY SHARE;
    END IF;
    IF FOUND THEN
        RETURN p_literal.id;
    END IF;

    p_literal.id := hashed_id(p_kb.id, p_literal);
    p_literal.kb_id := p_kb.id;
    INSERT INTO literal SELECT p_literal.*
    WHERE NOT EXISTS (SELECT FROM literal_by_id(p_literal.id) l WHERE l.value_digest <> p_literal.value_digest);
    IF FOUND THEN
        RETURN p_literal.id;
    END IF;
    -- Another literal has that hash.
    PERFORM widen_hold(p_kb, p_if_free => false);
    RETURN literal_id(p_kb.id, p_literal);
END
$$;

-- For one who holds the whole knowledge base.
CREATE OR REPLACE FUNCTION add_literals(p_kb bigint, p_literals literal[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO literal
    SELECT CASE WHEN hash = lag(hash) OVER (ORDER BY hash) OR EXISTS (SELECT FROM literal_by_id(hash))
                THEN nextval('resource_id') ELSE hash END,
           p_kb, lexical, datatype, lang, space, value_digest, as_number, as_time
    FROM (SELECT DISTINCT hashed_id(p_kb, l) AS hash, lexical, datatype, lang, space, value_digest, as_number, as_time
          FROM unnest(p_literals) l WHERE NOT EXISTS (SELECT FROM stored_literal(p_kb, l))) missing;
END
$$;

CREATE OR REPLACE FUNCTION literal_id(p_kb bigint, p_literal literal) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_literals(p_kb, ARRAY[p_literal]);
    RETURN (SELECT id FROM stored_literal(p_kb, p_literal));
END
$$;

-- Returns their ids.
CREATE OR REPLACE FUNCTION store_literals(p_kb kb, p_literals literal[]) RETURNS bigint[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT p_kb.is_whole THEN
        RETURN ARRAY(SELECT pin_literal(p_kb, l) FROM unnest(p_literals) l);
    END IF;
    PERFORM add_literals(p_kb.id, p_literals);
    RETURN ARRAY(SELECT (SELECT id FROM stored_literal(p_kb.id, l)) FROM unnest(p_literals) l);
END
$$;

-- No rows if nothing uses the literal. A use is `leaving` if another transaction may be deleting it.
CREATE OR REPLACE FUNCTION literal_uses(p_properties bigint[], p_id bigint) RETURNS TABLE (leaving boolean)
LANGUAGE sql STABLE AS $$
    SELECT e.xmax <> '0'
    FROM unnest(p_properties) property, LATERAL (SELECT xmax FROM edge WHERE role = -property AND x = p_id OFFSET 0) e
    UNION ALL
    SELECT false FROM rules_about(p_id, 'value')
$$;

-- A deleted value must not linger in the database. Ids of anything but literals are passed over.
CREATE OR REPLACE FUNCTION drop_unused_literals(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_literals bigint[];
    v_properties bigint[];
    v_places tid[];
BEGIN
    PERFORM FROM literal WHERE id = ANY (p_ids) LIMIT 1;
    IF NOT FOUND THEN
        RETURN;
    END IF;
    v_literals := ARRAY(SELECT DISTINCT id FROM literal WHERE id = ANY (p_ids))
               || take_loose_ends(p_kb, p_is_literal => true);
    v_properties := ARRAY(SELECT id FROM entity WHERE kb_id = p_kb.id AND kind = 'data_property');
    v_literals := ARRAY(
        SELECT id FROM unnest(v_literals) id
        WHERE NOT EXISTS (SELECT FROM literal_uses(v_properties, id) WHERE NOT leaving));
    IF NOT has_any(v_literals) THEN
        RETURN;
    END IF;
    v_places := ARRAY(SELECT ctid FROM literal WHERE id = ANY (v_literals) FOR UPDATE SKIP LOCKED);
    PERFORM check_snapshot(p_kb);
    DELETE FROM literal
    WHERE ctid = ANY (v_places) AND NOT EXISTS (SELECT FROM literal_uses(v_properties, id) OFFSET 0);
    INSERT INTO loose_end
    SELECT DISTINCT p_kb.id, true, id FROM literal WHERE id = ANY (v_literals) AND NOT p_kb.is_whole;
END
$$;

-- Sets of ids, as sorted arrays.

CREATE OR REPLACE FUNCTION set_of(p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT DISTINCT id FROM unnest(p_ids) id WHERE id IS NOT NULL ORDER BY id);
END
$$;

CREATE OR REPLACE FUNCTION minus(p_ids bigint[], p_removed bigint[]) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT unnest(p_ids) EXCEPT SELECT unnest(p_removed) ORDER BY 1);
END
$$;

CREATE OR REPLACE FUNCTION has_any(p_items anyarray) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(cardinality(p_items), 0) > 0
$$;

CREATE OR REPLACE FUNCTION named_among(p_kb bigint, p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT id FROM unnest(p_ids) id WHERE is_named(p_kb, id));
END
$$;

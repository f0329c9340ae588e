-- Sets of ids, as sorted arrays.

CREATE OR REPLACE FUNCTION set_of(p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    -- Most sets of a single write are tiny, and a sort costs more to set up than all else in here.
    IF cardinality(p_ids) = 2 AND p_ids[1] <> p_ids[2] THEN
        RETURN ARRAY[least(p_ids[1], p_ids[2]), greatest(p_ids[1], p_ids[2])];
    ELSIF cardinality(p_ids) = 1 THEN
        RETURN array_remove(p_ids[:], NULL);
    END IF;
    RETURN ARRAY(SELECT DISTINCT id FROM unnest(p_ids) id WHERE id IS NOT NULL ORDER BY id);
END
$$;

CREATE OR REPLACE FUNCTION minus(p_ids bigint[], p_removed bigint[]) RETURNS bigint[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF cardinality(p_ids) = 1 AND p_ids[1] IS NOT NULL THEN
        RETURN CASE WHEN p_ids && p_removed THEN '{}' ELSE p_ids END;
    ELSIF p_ids = p_removed THEN
        RETURN '{}'::bigint[];
    END IF;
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

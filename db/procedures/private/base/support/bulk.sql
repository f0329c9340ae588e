-- Every search of a GIN index reads its list of pending entries, so that list is kept short. But merging a long one is
-- far cheaper for each entry. A stage that writes many rows, and searches none, goes between these two.

CREATE OR REPLACE FUNCTION begin_bulk(p_rows bigint) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    c_many CONSTANT integer := 2000;
BEGIN
    IF p_rows > c_many THEN
        PERFORM set_config('gin_pending_list_limit', '64MB', true);
        RETURN true;
    END IF;
    RETURN false;
END
$$;

CREATE OR REPLACE FUNCTION end_bulk(p_begun boolean) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF p_begun THEN
        PERFORM set_config('gin_pending_list_limit', '256kB', true);
        PERFORM gin_clean_pending_list(c.oid) FROM pg_class c JOIN pg_am m ON m.oid = c.relam
        WHERE c.relnamespace = to_regnamespace('ontomind_private') AND m.amname = 'gin';
    END IF;
END
$$;

-- Signs the ledger. The first installation creates the default knowledge base; a later one does not bring it back.

DO $$
DECLARE
    c_format CONSTANT integer := current_setting('ontomind_private.format');
    v_is_first boolean := NOT EXISTS (SELECT FROM format_ledger);
BEGIN
    INSERT INTO format_ledger (format, release) VALUES (c_format, ontomind.version())
    ON CONFLICT (format) DO UPDATE SET release = excluded.release;
    IF v_is_first THEN
        CALL ontomind.create_kb('onto');
    END IF;
    CALL take_inventory();  -- again, for what a migration's last step has created or dropped
    EXECUTE format('CREATE OR REPLACE FUNCTION last_installation() RETURNS jsonb LANGUAGE sql RETURN %L::jsonb',
        (SELECT jsonb_build_object('format', c_format, 'objects', jsonb_agg(o ORDER BY identity, type))
         FROM installed_object o));
END
$$;

-- Signs the ledger. The first installation creates the default knowledge base; a later one does not bring it back.

DO $$
BEGIN
    IF NOT EXISTS (SELECT FROM format_ledger) THEN
        CALL ontomind.create_kb('onto');
    END IF;
    CALL take_inventory();  -- again, for what a migration's last step has created or dropped
    INSERT INTO format_ledger (format, release)
    VALUES (current_setting('ontomind_private.format')::integer, ontomind.version())
    ON CONFLICT (format) DO UPDATE SET release = excluded.release;
END
$$;

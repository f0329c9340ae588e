-- Makes the rows of business tables individuals, and joins the facts back to them. These run as the caller.

CREATE OR REPLACE PROCEDURE ontomind.identify(
    relation regclass, key text DEFAULT NULL, prefix text DEFAULT NULL, remap boolean DEFAULT false,
    kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
DECLARE
    v_has_null boolean;
BEGIN
    EXECUTE ontomind_private.null_key_sql(kb, relation, key) INTO v_has_null;
    EXECUTE ontomind_private.missing_runners_sql(kb);
    EXECUTE ontomind_private.identify_table(kb, relation, key, prefix, remap, v_has_null);
END
$$;
COMMENT ON PROCEDURE ontomind.identify(regclass, text, text, boolean, text) IS
    'Makes each row of a table an individual, named by a prefix and its key. Mappings then follow that key and the '
    'foreign keys to the table.';

CREATE OR REPLACE FUNCTION ontomind.name_of(relation regclass, key anycompatible, kb text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_naming pg_catalog.record := ontomind_private.row_name_sql(kb, relation);
    v_parts pg_catalog.text[] := ontomind_private.key_parts(key, v_naming.parts);
    v_name pg_catalog.text;
BEGIN
    IF pg_catalog.cardinality(v_parts) <> v_naming.parts AND key IS NOT NULL THEN
        RAISE 'the key of % has % columns', relation, v_naming.parts
            USING ERRCODE = '22023', HINT = 'Give their values as ROW(...).';
    END IF;
    BEGIN
        EXECUTE v_naming.query INTO v_name USING v_parts;
    EXCEPTION WHEN data_exception THEN
        RAISE 'that is not a key of %: %', relation, SQLERRM
            USING ERRCODE = '22023', HINT = 'The view ontomind.identified_tables shows which columns are the key.';
    END;
    RETURN v_name;
END
$$;
COMMENT ON FUNCTION ontomind.name_of(regclass, anycompatible, text) IS
    'The name of the row of an identified table that has this key. A composite key is given as ROW(...).';

CREATE OR REPLACE PROCEDURE ontomind.create_key_view(
    name text, class text, relation regclass, object_relation regclass DEFAULT NULL, barrier boolean DEFAULT NULL,
    kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.key_view_definition(
        kb, name, class, relation, object_relation, pg_catalog.current_schema(), barrier);
END
$$;
COMMENT ON PROCEDURE ontomind.create_key_view(text, text, regclass, regclass, boolean, text) IS
    'Makes a view of a class or property with the keys of identified tables for its individuals. The caller owns it. '
    'With barrier, its readers cannot see the keys or values of other rows.';

CREATE OR REPLACE FUNCTION listed_identified_tables() RETURNS TABLE (kb text, relation text, key text, prefix text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY
    SELECT k.name, coalesce(t.paused_as, t.relation::text), columns_text(t.key), t.prefix
    FROM knowledge_base k JOIN identified_table t ON t.kb_id = k.id
    WHERE session_may(k.name, 'read')
      AND (t.paused_as IS NOT NULL OR EXISTS (SELECT FROM pg_class WHERE oid = t.relation))
    ORDER BY t.id;
END
$$;

CREATE OR REPLACE VIEW ontomind.identified_tables AS SELECT * FROM listed_identified_tables();
COMMENT ON VIEW ontomind.identified_tables IS 'The tables whose rows are individuals, with their keys and prefixes.';

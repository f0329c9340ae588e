-- Deletes property facts. Each routine has one form for any SQL type and one for text. The latter is the one
-- that PostgreSQL picks for a quoted literal, of a value or of an array.

CREATE OR REPLACE PROCEDURE abox_del.delete_property_fact(
    subject text, object text, property text, datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM delete_facts(kb, false, property, ARRAY[subject], ARRAY[object], datatype, lang);
END
$$;
COMMENT ON PROCEDURE abox_del.delete_property_fact(text, text, text, text, text, text) IS
    'Withdraws an asserted link or value, with what followed only from it.';

CREATE OR REPLACE PROCEDURE abox_del.delete_property_fact(
    subject text, object anyelement, property text,
    datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE sql SECURITY DEFINER AS $$
    SELECT delete_facts(kb, false, property, ARRAY[subject], ARRAY[lexical_form(object)], datatype, lang,
        natural_datatype(pg_typeof(object)));
$$;
COMMENT ON PROCEDURE abox_del.delete_property_fact(text, anyelement, text, text, text, text) IS
    'Withdraws an asserted link or value. The object may be of any SQL type, which gives its datatype.';

CREATE OR REPLACE PROCEDURE abox_del.delete_property_facts(
    subjects text[], objects text, property text,
    datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM delete_facts(kb, false, property, subjects, objects::text[], datatype, lang);
END
$$;
COMMENT ON PROCEDURE abox_del.delete_property_facts(text[], text, text, text, text, text) IS
    'Withdraws a link or a value of each subject, and reasons once. This form takes the objects as a quoted array.';

CREATE OR REPLACE PROCEDURE abox_del.delete_property_facts(
    subjects text[], objects anyarray, property text,
    datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM delete_facts(kb, false, property, subjects, lexical_forms(objects), datatype, lang,
        natural_datatype(pg_typeof(objects)));
END
$$;
COMMENT ON PROCEDURE abox_del.delete_property_facts(text[], anyarray, text, text, text, text) IS
    'Withdraws a link or a value of each subject, and reasons once. The objects may be of any SQL type, which gives '
    'their datatype.';

CREATE OR REPLACE FUNCTION abox_del.property_facts(
    subjects text[], objects text, property text,
    datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
RETURNS integer LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    RETURN delete_facts(kb, false, property, coalesce(subjects, '{}'), coalesce(objects, '{}')::text[], datatype, lang);
END
$$;
COMMENT ON FUNCTION abox_del.property_facts(text[], text, text, text, text, text) IS
    'As delete_property_facts, and returns how many were asserted. NULL, which array_agg gives for no rows, is an '
    'empty list.';

CREATE OR REPLACE FUNCTION abox_del.property_facts(
    subjects text[], objects anyarray, property text,
    datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
RETURNS integer LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    RETURN delete_facts(kb, false, property, coalesce(subjects, '{}'), coalesce(lexical_forms(objects), '{}'),
        datatype, lang, natural_datatype(pg_typeof(objects)));
END
$$;
COMMENT ON FUNCTION abox_del.property_facts(text[], anyarray, text, text, text, text) IS
    'As delete_property_facts for objects of any SQL type, and returns how many were asserted. NULL is an empty list.';

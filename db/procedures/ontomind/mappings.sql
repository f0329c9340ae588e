-- Keeps facts in step with business tables. These run as the caller, who becomes the author of a mapping.

CREATE OR REPLACE PROCEDURE ontomind.map_class(
    class text, relation regclass, subject text DEFAULT NULL, condition text DEFAULT NULL,
    iri boolean DEFAULT false, kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ontomind_private.author_map(kb, class, true, relation, subject, NULL, condition, iri, NULL, NULL);
END
$$;
COMMENT ON PROCEDURE ontomind.map_class(text, regclass, text, text, boolean, text) IS
    'Makes the rows of a table members of a class, from now on. subject and condition are SQL expressions over a row. '
    'Without a subject, the member is the row itself.';

CREATE OR REPLACE PROCEDURE ontomind.map_property(
    property text, relation regclass, subject text DEFAULT NULL, object text DEFAULT NULL, condition text DEFAULT NULL,
    iri boolean DEFAULT false, datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ontomind_private.author_map(kb, property, false, relation, subject, object, condition, iri, datatype, lang);
END
$$;
COMMENT ON PROCEDURE ontomind.map_property(text, regclass, text, text, text, boolean, text, text, text) IS
    'Makes the rows of a table facts of a property, from now on. subject, object and condition are SQL expressions '
    'over a row.';

CREATE OR REPLACE PROCEDURE ontomind.unmap(
    name text DEFAULT NULL, relation text DEFAULT NULL, id bigint DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ontomind_private.remove_mappings(kb, name, relation, pg_catalog.to_regclass(relation), id);
END
$$;
COMMENT ON PROCEDURE ontomind.unmap(text, text, bigint, text) IS
    'Removes the mappings that fit all that is given, with their facts.';

CREATE OR REPLACE PROCEDURE ontomind.refresh_mappings(relation regclass DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.missing_triggers_sql(kb, relation);
    PERFORM ontomind_private.rescan_table(kb, relation);
END
$$;
COMMENT ON PROCEDURE ontomind.refresh_mappings(regclass, text) IS
    'Scans a mapped table, or all, for what no trigger sees: partitions that came or went, and rows written while '
    'triggers were off.';

CREATE OR REPLACE PROCEDURE ontomind.pause_mappings(relation regclass, kb text DEFAULT NULL) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.missing_runners_sql(kb);
    EXECUTE ontomind_private.pause_table(kb, relation);
END
$$;
COMMENT ON PROCEDURE ontomind.pause_mappings(regclass, text) IS
    'Lets a mapped table be altered, or replaced by one of its name. Its facts stay as they are until resume_mappings.';

CREATE OR REPLACE PROCEDURE ontomind.resume_mappings(relation regclass, kb text DEFAULT NULL) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.missing_runners_sql(kb);
    EXECUTE ontomind_private.resume_table(kb, relation);
END
$$;
COMMENT ON PROCEDURE ontomind.resume_mappings(regclass, text) IS
    'Starts the paused or broken mappings of a table again, and changes their facts by what has changed meanwhile.';

CREATE OR REPLACE VIEW ontomind.mappings AS SELECT * FROM listed_mappings();
COMMENT ON VIEW ontomind.mappings IS
    'The mappings from business tables to classes and properties, with their authors and states.';

-- Creates classes and properties, and their tables.
-- The first four run with the caller's settings, to see which tables the search path would hide.

CREATE OR REPLACE PROCEDURE tbox_add.add_class(c text, kb text DEFAULT NULL) LANGUAGE sql
BEGIN ATOMIC
    SELECT add_entity(kb, 'class', c, NULL, current_schemas(true));
END;
COMMENT ON PROCEDURE tbox_add.add_class(text, text) IS 'Creates a class and, within the table budget, its table.';

CREATE OR REPLACE PROCEDURE tbox_add.add_object_property(p text, kb text DEFAULT NULL) LANGUAGE sql
BEGIN ATOMIC
    SELECT add_entity(kb, 'object_property', p, NULL, current_schemas(true));
END;
COMMENT ON PROCEDURE tbox_add.add_object_property(text, text) IS
    'Creates a property that links individuals and, within the table budget, its table.';

CREATE OR REPLACE PROCEDURE tbox_add.add_objectProperty(p text, kb text DEFAULT NULL) LANGUAGE sql
BEGIN ATOMIC
    SELECT add_entity(kb, 'object_property', p, NULL, current_schemas(true));
END;
COMMENT ON PROCEDURE tbox_add.add_objectProperty(text, text) IS 'A synonym of tbox_add.add_object_property.';

CREATE OR REPLACE PROCEDURE tbox_add.add_data_property(p text, datatype text DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE sql
BEGIN ATOMIC
    SELECT add_entity(kb, 'data_property', p, datatype, current_schemas(true));
END;
COMMENT ON PROCEDURE tbox_add.add_data_property(text, text, text) IS
    'Creates a property that has values and, within the table budget, its table. The datatype becomes its range.';

CREATE OR REPLACE PROCEDURE tbox_add.add_table(name text, kb text DEFAULT NULL) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
    v_entity ontomind_private.entity := require_own(require_class_or_property(v_kb, name));
BEGIN
    IF v_entity.table_is_unasked THEN
        PERFORM keep_table(v_entity.id);
        PERFORM say(format('%s has the table %s already, and now keeps it even while it is unused',
            clip(v_entity.name), fact_table(v_kb, v_entity.kind, v_entity.table_name)));
        RETURN;
    ELSIF v_entity.table_name IS NOT NULL THEN
        PERFORM say(format('%s has the table %s already; nothing changed',
            clip(v_entity.name), fact_table(v_kb, v_entity.kind, v_entity.table_name)));
        RETURN;
    END IF;
    v_entity.table_name := add_own_table(v_kb, v_entity, true);
    PERFORM announce_table(v_kb, v_entity, 'set up the');
END
$$;
COMMENT ON PROCEDURE tbox_add.add_table(text, text) IS
    'Gives a class or property a table of its own for good, and moves its facts there from the overflow table.';

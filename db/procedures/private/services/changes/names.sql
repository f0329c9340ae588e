-- Declares classes and properties.

CREATE OR REPLACE FUNCTION announce_table(p_kb kb, p_entity entity, p_opening text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM say(format('%s %s %s%s', p_opening, kind_in_words(ARRAY[p_entity.kind]), clip(p_entity.name), CASE
        WHEN p_entity.table_name IS NOT NULL
            THEN ', with the table ' || fact_table(p_kb, p_entity.kind, p_entity.table_name)
        ELSE format('; the table budget is used up, so its facts go to %s, '
                    'unless an unused table makes way or tbox_add.add_table gives it its own',
                    fact_table(p_kb, p_entity.kind, NULL)) END));
END
$$;

-- p_path is the caller's search path, which our own pinned one would otherwise conceal.
CREATE OR REPLACE FUNCTION warn_if_hidden(p_kb kb, p_entity entity, p_path name[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_first name := (
        SELECT path.schema
        FROM unnest(p_path) WITH ORDINALITY AS path (schema, place)
        WHERE EXISTS (SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
                      WHERE c.relname = p_entity.table_name::name AND n.nspname = path.schema)
        ORDER BY path.place LIMIT 1);
BEGIN
    IF v_first <> p_kb.name THEN
        PERFORM warn(format('the table %I.%I comes first on the search path, and hides %s',
                            v_first, p_entity.table_name, fact_table(p_kb, p_entity.kind, p_entity.table_name)),
            'Write the name with its schema.');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION declare_entity(p_kb kb, p_kind entity_kind, p_name text, p_path name[]) RETURNS entity
LANGUAGE plpgsql AS $$
DECLARE
    v_entity entity;
    v_iri text := (read_name(p_kb, p_name, kind_in_words(ARRAY[p_kind]))).iri;
    v_other entity;
BEGIN
    IF reserved_name_hint(v_iri) IS NOT NULL THEN
        PERFORM fail('bad_value',
            format('%s has a fixed meaning, so it cannot be created', short_datatype(v_iri)),
            p_hint => reserved_name_hint(v_iri));
    END IF;
    v_other := CASE WHEN is_built_in(v_iri) THEN built_in_entity(p_kb, v_iri)
                    WHEN p_kind <> 'class'
                        THEN find_entity(p_kb, '<' || v_iri || '>', '{object_property,data_property}') END;
    IF v_other.iri IS NOT NULL THEN
        PERFORM fail('bad_value', format('%s is %s already, so it cannot be %s', clip(v_other.name),
            with_article(kind_in_words(ARRAY[v_other.kind])), with_article(kind_in_words(ARRAY[p_kind]))));
    END IF;

    PERFORM add_axioms(p_kb,
        ARRAY[construct('Declaration',
                        construct(replace(initcap(replace(p_kind::text, '_', ' ')), ' ', ''), to_jsonb(v_iri)))],
        true);
    SELECT * INTO v_entity FROM entities_by_iri(p_kb.id, v_iri) WHERE kind = p_kind;
    PERFORM keep_table(v_entity.id);
    PERFORM warn_if_hidden(p_kb, v_entity, p_path);
    RETURN v_entity;
END
$$;

-- The entry behind add_class and its kin, which only pass on the caller's search path.
CREATE OR REPLACE FUNCTION add_entity(p_kb_name text, p_kind entity_kind, p_name text, p_datatype text, p_path name[])
RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
    v_range pg_catalog.text := CASE WHEN p_datatype IS NOT NULL THEN datatype_iri(v_kb, p_datatype) END;
    v_entity ontomind_private.entity := find_entity(v_kb, p_name, ARRAY[p_kind]);
    v_declared pg_catalog.text := (
        SELECT min(tree ->> 2) FROM axioms_mentioning(v_entity.id)
        WHERE kind = 'DataPropertyRange' AND keyword(tree -> 2) IS NULL);
BEGIN
    PERFORM keep_table(v_entity.id);
    IF v_range <> v_declared THEN
        PERFORM fail('bad_value',
            format('the data property %s exists already, with the range %s',
                   clip(v_entity.name), short_datatype(v_declared)),
            p_hint => 'Change that with tbox_del.delete_axiom and tbox_add.add_axiom, '
                      'as DataPropertyRange(property datatype).');
    ELSIF v_entity.iri IS NOT NULL AND (v_range IS NULL OR v_range = v_declared) THEN
        PERFORM say(format('the %s %s exists already; nothing changed',
                           kind_in_words(ARRAY[p_kind]), clip(v_entity.name)));
        RETURN;
    ELSIF v_entity.iri IS NOT NULL THEN
        PERFORM say(format('the data property %s exists already, and gets the range %s',
                           clip(v_entity.name), short_datatype(v_range)));
    ELSE
        v_entity := declare_entity(v_kb, p_kind, p_name, p_path);
    END IF;
    IF v_range IS NOT NULL THEN
        PERFORM add_axioms(reopen(v_kb), ARRAY[jsonb_build_array('DataPropertyRange', v_entity.iri, v_range)], false);
    END IF;
END
$$;

-- What every layer may need to know of a mapping: its objects, its author and how to speak of it.

CREATE OR REPLACE FUNCTION generated_name(p_part text, p_mapping bigint) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_part WHEN 'gate' THEN 'ontomind_gate.' ELSE 'ontomind_mapping.' END || p_part || '_' || p_mapping::text;

CREATE OR REPLACE FUNCTION generated_function(p_part text, p_mapping bigint) RETURNS regprocedure LANGUAGE sql STABLE
RETURN to_regprocedure(generated_name(p_part, p_mapping) || '(pg_catalog.text)');

CREATE OR REPLACE FUNCTION mapping_author(p_mapping bigint) RETURNS name LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT pg_get_userbyid(proowner) FROM pg_proc
            WHERE oid = coalesce(generated_function('run', p_mapping), generated_function('scan', p_mapping)));
END
$$;

-- NULL while the mapping is paused, and once its table, or a column or function that it uses, has been dropped. Another
-- author may then take the name.
CREATE OR REPLACE FUNCTION mapping_view(p_mapping bigint) RETURNS regclass LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT oid FROM pg_class WHERE oid = to_regclass(generated_name('rows', p_mapping))
                                       AND relkind = 'v' AND pg_get_userbyid(relowner) = mapping_author(p_mapping));
END
$$;

CREATE OR REPLACE FUNCTION mapped_table(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN mapping_view((p_mapping).id) IS NULL THEN (p_mapping).relation_name
            ELSE (p_mapping).relation::text END;

CREATE OR REPLACE FUNCTION is_lookup(p_mapping mapping) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (p_mapping).predicate = 0;

CREATE OR REPLACE FUNCTION mapping_text(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format('the mapping of %s from %s',
    coalesce((SELECT clip(name) FROM entity WHERE id = (p_mapping).predicate), 'keys'), mapped_table(p_mapping));

CREATE OR REPLACE FUNCTION mappings_text(p_mappings mapping[]) RETURNS text LANGUAGE sql STABLE
RETURN listing(ARRAY(SELECT mapping_text(m) FROM unnest(p_mappings) m));

CREATE OR REPLACE FUNCTION refuse_while_mapped(p_mappings mapping[], p_what text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_any(p_mappings) THEN
        PERFORM fail('in_use', format('%s is in use, by %s', p_what, mappings_text(p_mappings)),
            p_hint => 'ontomind.unmap removes a mapping, and its facts.');
    END IF;
END
$$;

-- Once in a transaction. A writer who may not read the knowledge base is not told which mapping it is.
CREATE OR REPLACE FUNCTION warn_of_stopped(p_kb kb, p_mapping mapping) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_told text := 'ontomind_private.told_' || p_mapping.id;
BEGIN
    IF current_setting(v_told, true) IS DISTINCT FROM 'on' THEN
        PERFORM set_config(v_told, 'on', true);
        PERFORM warn(format('%s is %s, so the facts of the knowledge base %s may be stale',
            CASE WHEN is_discreet(p_kb) THEN 'a mapping' ELSE mapping_text(p_mapping) END,
            CASE WHEN p_mapping.paused THEN 'paused' ELSE 'broken' END, p_kb.name),
            'ontomind.resume_mappings catches up with its table, and ontomind.unmap removes it.');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION has_mappings(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM mapping WHERE kb_id = p_kb.id);
END
$$;

CREATE OR REPLACE FUNCTION is_in_background(p_kb bigint) RETURNS boolean LANGUAGE sql STABLE
RETURN (SELECT timing = 'background' FROM knowledge_base WHERE id = p_kb);

-- Loads a document that is given as text. The PL/Python layer parses it, and the rest is as for `ontomind load`.

CREATE OR REPLACE FUNCTION report_load(p_source text, p_report jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unsatisfiable text[] := ARRAY(SELECT jsonb_array_elements_text(nullif(p_report -> 'unsatisfiable', 'null')));
    v_line text;
BEGIN
    PERFORM say(format('loaded %s and %s as the source "%s", and inferred %s',
        counted((p_report -> 'axioms')::bigint, 'new axiom'), counted((p_report -> 'facts')::bigint, 'new fact'),
        clip(p_source), counted((p_report -> 'inferences')::bigint, 'fact')));
    IF (p_report -> 'set_aside')::bigint > 0 THEN
        PERFORM warn('set aside ' || counted((p_report -> 'set_aside')::bigint, 'statement'),
                     'The view ontomind.set_aside says which, and why.');
    END IF;
    IF has_any(v_unsatisfiable) THEN
        PERFORM warn('these classes can have no members: ' || listing(v_unsatisfiable, p_limit => max_notices()));
    END IF;
    FOR v_line IN
        SELECT format('%s stored but not fully used: %s', counted(value::bigint, 'axiom is', 'axioms are'), key)
        FROM jsonb_each_text(p_report -> 'unused')
        UNION ALL
        SELECT jsonb_array_elements_text(p_report -> 'notes')
    LOOP
        PERFORM warn(v_line);
    END LOOP;
END
$$;

-- The released form, beside which a call would be ambiguous.
DROP PROCEDURE IF EXISTS ontomind.load_document(text, text, text, boolean, text);
CREATE OR REPLACE PROCEDURE ontomind.load_document(
    text text, format text DEFAULT NULL, source text DEFAULT NULL, replace boolean DEFAULT false, kb text DEFAULT NULL,
    lenient boolean DEFAULT false)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb, 'write');
    v_digest pg_catalog.text := encode(sha256(convert_to(required(text, 'the document'), 'UTF8')), 'hex');
    v_source pg_catalog.text := coalesce(source, 'document-' || left(v_digest, 12));
    v_staged pg_catalog.jsonb;
BEGIN
    PERFORM start_python('load_document', 'load');
    IF source = '' OR (required(replace, 'replace') AND source IS NULL) THEN
        PERFORM fail('bad_value', 'the source needs a name', p_hint => 'Give one, as in source => ''wine.ttl''.');
    END IF;
    PERFORM begin_load(v_kb.name);
    EXECUTE pg_catalog.format('SELECT %I.stage_document($1, $2, $3, $4)', python_schema()) INTO v_staged
    USING text, format, v_source,
          load_background(v_kb.name, CASE WHEN replace THEN ARRAY[v_source] ELSE '{}' END)
          || jsonb_build_object('lenient', required(lenient, 'lenient'));
    PERFORM relay_python(v_staged);
    PERFORM report_load(v_source, finish_load(v_kb.name, replace, lenient));
END
$$;
COMMENT ON PROCEDURE ontomind.load_document(text, text, text, boolean, text, boolean) IS
    'Loads a document that is given as text; needs the PL/Python layer. Without a name, the source is called after its '
    'text, so that loading it twice changes nothing. With lenient, what is bad is listed in ontomind.set_aside.';

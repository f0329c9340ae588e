-- Reads an atom of a rule or a conjunctive query: Wine(?x), or sugar(?x, sweet).

-- p_property is set where a data value belongs. Each _ gets its own name later: see read_body.
CREATE OR REPLACE FUNCTION atom_term(p_kb kb, p_token text, p_property entity) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_suffix text := substring(p_token FROM '^"(?:[^"\\]|\\.)*"(.+)$');
    v_lang text := substring(v_suffix FROM '^@(.*)');
    v_natural text := CASE WHEN p_token ~ '^[+-]?[0-9]+$' THEN xsd('integer')
                           WHEN p_token ~ '^[+-]?[0-9]*\.[0-9]+$' THEN xsd('decimal')
                           WHEN p_token IN ('true', 'false') THEN xsd('boolean') END;
BEGIN
    IF p_token LIKE '?%' OR p_token = '_' THEN
        RETURN variable(CASE p_token WHEN '_' THEN ' ' ELSE substr(p_token, 2) END);
    ELSIF p_property.id IS NULL AND v_suffix IS NOT NULL THEN
        PERFORM fail('bad_value', format('the value %s stands where an individual belongs', clip(p_token)));
    ELSIF p_property.id IS NULL THEN
        RETURN to_jsonb(individual_iri(p_kb, coalesce(unquoted(p_token), p_token)));
    END IF;
    -- As for the text of a fact, the property's range decides. Without one, a number without quotes is a number.
    RETURN literal_tree(valid_literal(coalesce(unquoted(p_token), p_token),
        chosen_datatype(p_kb, p_property.id, substring(v_suffix FROM '^\^\^(.*)'), v_lang,
            CASE WHEN declared_datatype(p_property.id) IS NULL THEN v_natural END),
        v_lang));
END
$$;

-- Labels, equality and the rest of the standard vocabulary are not facts of a class or property.
CREATE OR REPLACE FUNCTION refuse_vocabulary(p_kb kb, p_name text) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_iri text := (read_name(p_kb, p_name, 'class or property')).iri;
BEGIN
    IF starts_with(v_iri, rdf('')) OR starts_with(v_iri, rdfs('')) OR starts_with(v_iri, owl(''))
       OR (find_entity(p_kb, p_name, '{annotation_property}')).iri IS NOT NULL THEN
        PERFORM fail('unknown_name', format('a conjunctive query cannot ask about "%s"', clip(p_name)),
            p_hint => 'It reads the facts of classes and properties. For annotations, equality and axioms, use SPARQL: '
                      '`ontomind query`, or abox_qry.sparql.');
    END IF;
END
$$;

-- Fails as for any unknown name, and says where it stands.
CREATE OR REPLACE FUNCTION refuse_predicate(p_kb kb, p_text text, p_at integer, p_name text, p_is_class boolean)
RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_hint text;
BEGIN
    PERFORM refuse_vocabulary(p_kb, p_name);
    PERFORM require_predicate(p_kb, p_name, p_is_class, false);
EXCEPTION WHEN undefined_object THEN
    GET STACKED DIAGNOSTICS v_hint = PG_EXCEPTION_HINT;
    PERFORM fail('unknown_name', SQLERRM,
        format('It is at %s. %s', place_in_text(p_text, p_at), text_up_to(p_text, p_at)), nullif(v_hint, ''));
END
$$;

CREATE OR REPLACE FUNCTION read_atom(p_kb kb, p_text text, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_start integer := p_at;
    v_token text := atom_token(p_text, p_at);
    v_name text := coalesce(unquoted(v_token), v_token);
    v_terms text[] := '{}'::text[];
    v_entity entity;
BEGIN
    IF NOT is_name_token(v_token) THEN
        PERFORM fail_expected(p_text, p_at, 'a class or a property');
    END IF;
    p_at := past_expected(p_text, past(p_text, p_at, v_token), '\(', '"("');
    LOOP
        v_token := atom_token(p_text, p_at);
        IF NOT (is_variable_token(v_token) OR is_name_token(v_token)) THEN
            PERFORM fail_expected(p_text, p_at, 'a variable, a name or a value');
        END IF;
        v_terms := v_terms || v_token;
        p_at := past(p_text, p_at, v_token);
        EXIT WHEN cardinality(v_terms) = 2 OR substr(p_text, p_at, 1) <> ',';
        p_at := past(p_text, p_at, ',');
    END LOOP;
    p_at := past_expected(p_text, p_at, '\)', '")"');

    v_entity := find_entity(p_kb, v_name, CASE
        WHEN cardinality(v_terms) = 1 THEN '{class}'::entity_kind[]
        WHEN v_terms[2] LIKE '"%' THEN '{data_property,object_property}' ELSE '{object_property,data_property}' END);
    IF v_entity.iri IS NULL THEN
        PERFORM refuse_predicate(p_kb, p_text, v_start, v_name, cardinality(v_terms) = 1);
    ELSIF v_entity.id IS NULL THEN
        PERFORM fail('not_supported', 'the top and bottom properties can be used only in axioms');
    END IF;
    tree := jsonb_build_array(replace(initcap(v_entity.kind::text), '_', '') || 'Atom', v_entity.iri,
                              atom_term(p_kb, v_terms[1], NULL));
    IF v_entity.kind <> 'class' THEN
        tree := tree || jsonb_build_array(
            atom_term(p_kb, v_terms[2], CASE WHEN v_entity.kind = 'data_property' THEN v_entity END));
    END IF;
END
$$;

-- Compiles a whole pattern, whose hidden variables may match unnamed individuals.
--
-- PostgreSQL takes a filter on a view down through UNION and DISTINCT, but not a join. So a view is a union of flat
-- joins, each with the names in it: one branch for each choice of the variables that are unnamed. A branch is an
-- array of sources: see sql.sql.

CREATE OR REPLACE FUNCTION terms_in(p_atoms jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT unnest(atom_terms(atom)) FROM jsonb_array_elements(p_atoms) atom);

-- Those of the variables that the atoms have.
CREATE OR REPLACE FUNCTION border_of(p_atoms jsonb, p_variables text[]) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT variable FROM unnest(p_variables) variable WHERE variable = ANY (terms_in(p_atoms)));

CREATE OR REPLACE FUNCTION atom_sources(p_kb kb, p_atoms jsonb, p_lasting boolean) RETURNS jsonb[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT atom_source(p_kb, atom, p_lasting) FROM jsonb_array_elements(p_atoms) atom);

-- A call of unnamed_matches for a part of the pattern; with p_or_search, of rooted_matches.
CREATE OR REPLACE FUNCTION unnamed_source(
    p_kb kb, p_pattern jsonb, p_part jsonb, p_border text[], p_or_search boolean DEFAULT NULL)
RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object('terms', p_border, 'keyed', false, 'sql', format(
    'SELECT %s FROM ontomind_private.%s_matches(%L, %L, %L%s)',
    (SELECT string_agg(format('ids[%s]', place), ', ') FROM generate_subscripts(p_border, 1) place),
    CASE WHEN p_or_search IS NULL THEN 'unnamed' ELSE 'rooted' END, (p_kb).name,
    -- The classes of the border go along, to narrow the search.
    p_part || to_jsonb(ARRAY(
        SELECT atom FROM jsonb_array_elements(p_pattern) atom WHERE atom -> 2 IS NULL AND atom ->> 1 = ANY (p_border))),
    p_border, ', ' || p_or_search));

-- The branches for the matches of one part in which some hidden variable is unnamed.
CREATE OR REPLACE FUNCTION unnamed_branches(p_kb kb, p_pattern jsonb, p_part jsonb, p_border text[], p_hidden text[])
RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    -- Each variable doubles the branches. And a constant is a better start for the search than all contexts.
    IF cardinality(p_hidden) > 3 OR NOT terms_in(p_part) <@ (p_border || p_hidden) THEN
        RETURN ARRAY[jsonb_build_array(unnamed_source(p_kb, p_pattern, p_part, p_border))];
    END IF;
    RETURN ARRAY(
        SELECT to_jsonb(ARRAY(
            SELECT CASE WHEN has_any(open_variables)
                        THEN unnamed_source(p_kb, p_pattern, atoms, border_of(atoms, named), named = p_border)
                        ELSE atom_source(p_kb, atoms -> 0, true) END
            FROM pattern_parts(p_part, named)))
        FROM generate_series(1, (1 << cardinality(p_hidden)) - 1) choice, LATERAL (
            SELECT p_border || ARRAY(SELECT variable FROM unnest(p_hidden) WITH ORDINALITY AS h (variable, place)
                                     WHERE choice & (1 << (place::integer - 1)) = 0)) chosen (named));
END
$$;

-- A SELECT of the ids of the `kept` variables, as v1, v2, …; the others may match unnamed individuals.
-- With `lasting`, it stays right whatever axioms come later, and has their names too, as n1, n2, ….
CREATE OR REPLACE FUNCTION pattern_sql(kb text, atoms jsonb, kept text[], lasting boolean DEFAULT false) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    c_most_branches CONSTANT integer := 8;
    v_kb ontomind_private.kb := open_kb(kb);
    v_kept pg_catalog.text[] := ARRAY(SELECT '?' || ltrim(variable, '?') FROM unnest(kept) variable);
    v_values pg_catalog.text[] := CASE WHEN lasting THEN value_variables(v_kb, atoms) END;
    v_branches pg_catalog.jsonb[] := ARRAY['[]'::jsonb];
    v_repeats boolean := NOT lasting;
    v_part pg_catalog.record;
    v_joined pg_catalog.jsonb[];
    v_border pg_catalog.text[];
    v_ways pg_catalog.jsonb[];
    v_sql pg_catalog.text;
BEGIN
    FOR v_part IN SELECT * FROM pattern_parts(atoms, v_kept) LOOP
        v_joined := atom_sources(v_kb, v_part.atoms, lasting);
        v_border := border_of(v_part.atoms, v_kept);
        v_ways := CASE WHEN lasting AND has_any(v_part.open_variables) AND has_any(v_border) THEN
            unnamed_branches(v_kb, atoms, v_part.atoms, v_border,
                             ARRAY(SELECT DISTINCT unnest(v_part.open_variables) ORDER BY 1)) END;
        IF has_any(v_part.open_variables)
           AND (lasting OR may_match_unnamed(v_kb, v_part.atoms, NOT terms_in(v_part.atoms) <@ v_part.open_variables))
           AND NOT coalesce(cardinality(v_branches) * (cardinality(v_ways) + 1) <= c_most_branches, false)
        THEN
            v_ways := NULL;
            v_repeats := true;
            v_joined := ARRAY[jsonb_build_object('terms', v_border, 'keyed', false, 'sql', format(
                E'(%s)\nUNION ALL %s', without_repeats(join_sql(v_kb, v_joined, v_border)),
                unnamed_source(v_kb, atoms, v_part.atoms, v_border) ->> 'sql'))];
        ELSIF lasting AND cardinality(v_border) = 1 AND NOT v_border && v_values
              AND (has_any(v_ways) OR jsonb_typeof(v_part.atoms -> 0 -> 2) = 'object') THEN
            v_joined := ARRAY[jsonb_build_object(
                'terms', v_border, 'only_tests', true, 'sql', join_sql(v_kb, v_joined, v_border))];
        ELSE
            -- A value matches each spelling of itself.
            v_repeats := v_repeats OR coalesce(jsonb_typeof(v_part.atoms -> 0 -> 2) = 'object', false)
                OR cardinality(array_positions(v_values, v_part.atoms -> 0 ->> 2)) > 1;
        END IF;
        v_branches := ARRAY(
            SELECT branch || way FROM unnest(v_branches) branch, unnest(to_jsonb(v_joined) || v_ways) way);
    END LOOP;

    SELECT string_agg(join_sql(v_kb, ARRAY(SELECT jsonb_array_elements(branch)), v_kept, v_values), E'\nUNION ')
    INTO v_sql FROM unnest(v_branches) branch;
    -- Without DISTINCT, a join to the view can use the indexes too.
    RETURN CASE WHEN v_repeats AND cardinality(v_branches) = 1 THEN without_repeats(v_sql) ELSE v_sql END;
END
$$;

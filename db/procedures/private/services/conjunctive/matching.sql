-- Matches a connected pattern in the canonical model, an atom at a time, for all partial matches at once.
--
-- This takes the place of rewriting the query by its tree witnesses. The contexts hold those trees already, so
-- nothing here depends on the axioms, and nothing grows exponentially with the query.
-- A partial match is a JSON object from terms to elements. A term is forgotten once no atom needs it.

CREATE OR REPLACE FUNCTION is_variable_term(p_term jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN jsonb_typeof(p_term) = 'string' AND starts_with(p_term #>> '{}', '?');

CREATE OR REPLACE FUNCTION atom_terms(p_atom jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN array_remove(ARRAY[p_atom ->> 1, p_atom ->> 2], NULL);

-- The class, or the one or two properties, that an atom's predicate names.
CREATE OR REPLACE FUNCTION atom_entities(p_kb kb, p_atom jsonb) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM entities_by_iri((p_kb).id, p_atom ->> 0)
    WHERE CASE WHEN p_atom -> 2 IS NULL THEN kind = 'class'
               WHEN is_variable_term(p_atom -> 2) THEN kind IN ('object_property', 'data_property')
               WHEN jsonb_typeof(p_atom -> 2) = 'object' THEN kind = 'data_property' ELSE kind = 'object_property' END
$$;

CREATE OR REPLACE FUNCTION atom_class(p_kb kb, p_atom jsonb) RETURNS bigint LANGUAGE sql STABLE
RETURN coalesce(class_id((p_kb).id, p_atom -> 0), nothing());

-- Whether a link to an unnamed individual or value can give one of the atoms: by itself, or else as part of a chain.
CREATE OR REPLACE FUNCTION may_link_unnamed(p_kb kb, p_atoms jsonb, p_in_chain boolean) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_roles bigint[] := ARRAY(
        SELECT abs(role) FROM rules_of_kind(p_kb.id, 'witness')
        UNION SELECT role FROM rules_of_kind(p_kb.id, 'data_witness'));
BEGIN
    RETURN has_any(v_roles) AND ((NOT p_in_chain AND 'nominal' = ANY (p_kb.kinds)) OR EXISTS (
        SELECT FROM jsonb_array_elements(p_atoms) atom, atom_entities(p_kb, atom) e, LATERAL (
            SELECT e.id WHERE NOT p_in_chain
            UNION ALL
            SELECT role FROM path_template(e.id, live_roles(p_kb.id)) WHERE p_in_chain AND is_composite(e.id)
        ) step, sub_roles(step.id) s
        WHERE abs(s.role) = ANY (v_roles)));
END
$$;

-- Whether any match of the atoms can need an unnamed individual or value.
CREATE OR REPLACE FUNCTION may_match_unnamed(p_kb kb, p_atoms jsonb, p_is_anchored boolean) RETURNS boolean
LANGUAGE sql STABLE
RETURN NOT p_is_anchored OR may_link_unnamed(p_kb, p_atoms, false) OR may_link_unnamed(p_kb, p_atoms, true);

-- Whether an unnamed individual can have one of these links to a named one or to a stated value. Such a link
-- cannot be followed backwards.
CREATE OR REPLACE FUNCTION may_point_at_named(p_kb kb, p_atoms jsonb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN has_rules_that(p_kb, 'leads_to_named') AND (
        EXISTS (SELECT FROM jsonb_array_elements(p_atoms) atom, atom_entities(p_kb, atom) e, sub_roles(e.id) s,
                            unnest(ARRAY[1, -1]) direction
                WHERE is_composite(e.id) OR EXISTS (SELECT FROM rules_on(s.role * direction, 'value')))
        OR EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'nominal') n, rules_deriving(n.premise)));
END
$$;

CREATE OR REPLACE FUNCTION constant_element(p_kb kb, p_term jsonb) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT c.id FROM individual_by_iri(p_kb.id, p_term #>> '{}') i, canonical_of(i.id) c
        UNION ALL
        SELECT id FROM literals_by_value(p_kb.id,
            CASE WHEN p_term ? 'lexical' THEN (literal_in_tree(p_term)).value_digest END)
        LIMIT 1);
END
$$;

-- Extends the matches along a property atom, of which p_from is matched already.
CREATE OR REPLACE FUNCTION follow_atom(
    p_kb kb, p_matches jsonb[], p_atom jsonb, p_from text, p_tag integer, p_named text[])
RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_forward boolean := p_from = p_atom ->> 1;
    v_to text := p_atom ->> CASE WHEN v_forward THEN 2 ELSE 1 END;
    v_origins concept_set[] := ARRAY(
        SELECT DISTINCT ROW((m ->> p_from)::bigint[])::concept_set FROM unnest(p_matches) m);
BEGIN
    RETURN ARRAY(
        SELECT m || jsonb_build_object(v_to, step.reached)
        FROM (SELECT array_agg(m) FILTER (WHERE m IS NOT NULL) AS matches,
                     array_agg(DISTINCT reached) FILTER (WHERE m IS NULL) AS reached
              FROM (SELECT m ->> p_from, m, NULL FROM unnest(p_matches) m
                    UNION ALL
                    SELECT s.origin::text, NULL, s.element::text
                    FROM atom_entities(p_kb, p_atom) e,
                         role_steps(v_origins, CASE WHEN v_forward THEN e.id ELSE -e.id END, p_tag) s
                    WHERE cardinality(s.element) = 1 OR v_to <> ALL (p_named)) either (origin, m, reached)
              GROUP BY origin) by_origin,
             unnest(by_origin.matches) m, LATERAL (
                 SELECT unnest(by_origin.reached) WHERE NOT m ? v_to
                 UNION ALL
                 SELECT m ->> v_to
                 WHERE m ->> v_to = ANY (by_origin.reached) OR (strpos(m ->> v_to, ',') = 0 AND EXISTS (
                     SELECT FROM equal_terms(((m ->> v_to)::bigint[])[1]) t
                     WHERE ARRAY[t.id]::text = ANY (by_origin.reached)))) step (reached));
END
$$;

-- p_matches all have p_start matched. The terms in p_named must match named individuals or stated values.
CREATE OR REPLACE FUNCTION complete_matches(
    p_kb kb, p_atoms jsonb[], p_matches jsonb[], p_start text, p_named text[], p_kept text[])
RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_reached text[] := ARRAY[p_start];
    v_atom jsonb;
    v_from text;
    v_class bigint;
    v_done text[];
BEGIN
    WHILE has_any(p_atoms) AND has_any(p_matches) LOOP
        -- Tests before steps, and steps from the newest term, so that few terms are open at a time.
        SELECT atom, term INTO v_atom, v_from
        FROM unnest(p_atoms) atom, unnest(atom_terms(atom)) WITH ORDINALITY AS t (term, place)
        WHERE term = ANY (v_reached)
        ORDER BY atom -> 2 IS NOT NULL, NOT atom_terms(atom) <@ v_reached,
                 CASE WHEN atom_terms(atom) <@ v_reached THEN place ELSE -array_position(v_reached, term) END
        LIMIT 1;
        p_atoms := array_remove(p_atoms, v_atom);

        IF v_atom -> 2 IS NULL THEN
            v_class := atom_class(p_kb, v_atom);
            p_matches := ARRAY(
                SELECT m FROM unnest(p_matches) m, element_context((m ->> v_from)::bigint[]) c
                WHERE v_class = ANY (c.concepts));
        ELSE
            p_matches := follow_atom(p_kb, p_matches, v_atom, v_from, cardinality(p_atoms) + 1, p_named);
            v_reached := v_reached || atom_terms(v_atom);
        END IF;
        v_done := ARRAY(
            SELECT unnest(atom_terms(v_atom))
            EXCEPT SELECT unnest(atom_terms(atom) || p_kept) FROM unnest(p_atoms || NULL::jsonb) atom);
        IF has_any(v_done) THEN
            p_matches := ARRAY(SELECT DISTINCT m - v_done FROM unnest(p_matches) m);
        END IF;
    END LOOP;
    RETURN p_matches;
END
$$;

-- The ids that p_kept have in each match, once for each name of equal individuals.
CREATE OR REPLACE FUNCTION spelled_out(p_matches jsonb[], p_kept text[]) RETURNS SETOF bigint[]
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE spelled (m, ids) AS (
        SELECT DISTINCT m, '{}'::bigint[] FROM unnest(p_matches) m
        UNION ALL
        SELECT s.m, s.ids || name.id
        FROM spelled s, names_of(((s.m ->> p_kept[cardinality(s.ids) + 1])::bigint[])[1]) name
        WHERE cardinality(s.ids) < cardinality(p_kept)
    )
    SELECT s.ids FROM spelled s WHERE cardinality(s.ids) = cardinality(p_kept)
$$;

-- The ids that p_kept have in each match of the atoms; the other variables may match unnamed individuals. It
-- returns nothing if no match could need one, since plain joins then find them all.
CREATE OR REPLACE FUNCTION unnamed_matches(p_kb_name text, p_atoms jsonb, p_kept text[]) RETURNS TABLE (ids bigint[])
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_atoms pg_catalog.jsonb[] := ARRAY(SELECT jsonb_array_elements(p_atoms));
    v_constants pg_catalog.jsonb := (
        SELECT coalesce(jsonb_object_agg(term #>> '{}', constant_element(v_kb, term)::text), '{}')
        FROM unnest(v_atoms) atom, operands(atom) o (term, place) WHERE NOT is_variable_term(term));
    v_named pg_catalog.text[] := ARRAY(SELECT jsonb_object_keys(v_constants)) || p_kept;
    v_starts pg_catalog.text[];
    v_start pg_catalog.text;
    v_matches pg_catalog.jsonb[] := '{}'::jsonb[];
BEGIN
    IF NOT may_match_unnamed(v_kb, p_atoms, has_any(v_named))
       OR EXISTS (SELECT FROM jsonb_each_text(v_constants) WHERE value = '{}') THEN
        RETURN;
    END IF;
    -- From a named individual, every match can be reached. Failing that, any term may be the topmost.
    v_starts := CASE WHEN has_any(v_named) AND NOT may_point_at_named(v_kb, p_atoms) THEN v_named[:1]
                     ELSE ARRAY(SELECT DISTINCT unnest(atom_terms(atom)) FROM unnest(v_atoms) atom) END;
    FOREACH v_start IN ARRAY v_starts LOOP
        v_matches := v_matches || complete_matches(v_kb, v_atoms, ARRAY(
            SELECT v_constants WHERE v_constants ? v_start
            UNION ALL
            SELECT v_constants || jsonb_build_object(v_start, element::text)
            FROM starting_elements(v_kb, v_atoms, v_start, v_named) element
            WHERE NOT v_constants ? v_start), v_start, v_named, p_kept);
    END LOOP;
    RETURN QUERY SELECT * FROM spelled_out(v_matches, p_kept);
END
$$;

-- The matches in which all but p_kept are unnamed. These hang below one individual, which all of p_kept then are, so
-- each context is tried once for all of its nodes. A chain or a nominal can bring other matches about: then, with
-- p_or_search, it returns every match that needs an unnamed individual.
CREATE OR REPLACE FUNCTION rooted_matches(p_kb_name text, p_atoms jsonb, p_kept text[], p_or_search boolean)
RETURNS TABLE (ids bigint[]) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_atoms pg_catalog.jsonb[] := ARRAY(SELECT jsonb_array_elements(p_atoms));
    v_size integer[] := ARRAY[cardinality(p_kept)];
    v_contexts bigint[];
BEGIN
    IF NOT may_match_unnamed(v_kb, p_atoms, true) THEN
        RETURN;
    ELSIF may_point_at_named(v_kb, p_atoms) OR may_link_unnamed(v_kb, p_atoms, true) THEN
        RETURN QUERY SELECT * FROM unnamed_matches(v_kb.name, p_atoms, p_kept) WHERE p_or_search;
        RETURN;
    END IF;
    v_contexts := ARRAY(
        SELECT DISTINCT ((m ->> p_kept[1])::bigint[])[4]
        FROM unnest(complete_matches(v_kb, v_atoms, ARRAY(
            SELECT jsonb_object(p_kept, array_fill(ARRAY[0, 0, 0, c.id]::text, v_size))
            FROM contexts_with(required_classes(v_kb, v_atoms, p_kept[1])) c WHERE EXISTS (SELECT FROM nodes_in(c.id))
        ), p_kept[1], '{}', p_kept[:1])) m);
    RETURN QUERY
    WITH root AS MATERIALIZED (SELECT n.id, n.canonical_id FROM unnest(v_contexts) context, nodes_in(context) n)
    SELECT array_fill(id, v_size) FROM root WHERE canonical_id IS NULL
    UNION ALL
    SELECT * FROM spelled_out(ARRAY(SELECT jsonb_object(p_kept, array_fill(ARRAY[id]::text, v_size))
                                    FROM root WHERE canonical_id IS NOT NULL), p_kept);
END
$$;

-- Which names depend on which. One does if rules or axioms can derive its facts from those of the other, also by way of
-- unnamed individuals. itself() stands for equality, on which all names depend.

-- One step back from each of these. A dependency is on what is `unnamed`, or on what is named.
CREATE OR REPLACE FUNCTION direct_dependencies(p_kb kb, p_clauses rule[], p_from dependency[])
RETURNS SETOF dependency LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH demand AS MATERIALIZED (
        SELECT s.role, array_agg(DISTINCT w.premise) AS premises
        FROM unnest(kinds_that('needs_successor')) a_kind, stated_or_compiled(p_kb.id, a_kind) w, super_roles(w.role) s
        GROUP BY s.role
    ), concluding AS MATERIALIZED (
        SELECT d.id AS wanted, d.unnamed, d.path, r.*
        FROM unnest(p_from) d, LATERAL (
            SELECT * FROM rule WHERE head = d.id AND origin <> 'fact'
            UNION ALL SELECT * FROM rule WHERE head_role = d.id AND NOT d.unnamed
            UNION ALL SELECT * FROM rule WHERE filler = d.id AND d.unnamed AND kind = 'witness'
            UNION ALL SELECT * FROM rule WHERE role IN (d.id, -d.id) AND kind = ANY (kinds_that('links_its_subject'))
            UNION ALL SELECT * FROM rules_that(p_kb.id, 'equates') WHERE d.id = itself() OFFSET 0) r
    ), source (id, unnamed, path) AS (
        SELECT s.id, s.unnamed, c.path
        FROM concluding c, LATERAL (
            SELECT unnest(coalesce(c.body, ARRAY[c.premise])), c.unnamed WHERE c.kind = ANY (kinds_that('is_local'))
            UNION ALL
            SELECT abs(unnest(ARRAY[c.premise, c.role, c.second_role,
                                    CASE WHEN c.wanted = itself() THEN c.filler END])), false
            WHERE NOT c.unnamed AND c.kind <> ALL (kinds_that('is_lifted')) AND c.kind <> 'complement'
            UNION ALL
            SELECT c.premise, unnest(ARRAY[false, true])
            WHERE c.kind = 'witness' OR c.kind = ANY (kinds_that('is_passed_up') || kinds_that('reads_facts'))
            UNION ALL
            -- From a witness up to its parent.
            SELECT unnest(d.premises), c.unnamed FROM demand d
            WHERE d.role = c.role AND c.kind = ANY (kinds_that('tests_a_link'))
            UNION ALL
            SELECT c.premise, true FROM demand d WHERE d.role = c.role AND c.kind = 'existential'
            UNION ALL
            -- And from a parent down.
            SELECT concept, layer FROM demand d, unnest(d.premises || c.premise) concept,
                unnest(ARRAY[false, true]) layer
            WHERE d.role = -c.role AND c.kind = 'existential' AND c.unnamed) s (id, unnamed)
        UNION ALL
        SELECT read::bigint, false, d.path || -c.axiom_id
        FROM unnest(p_from) d, unnest(p_clauses) c, jsonb_array_elements_text(c.plan -> 'reads') read
        WHERE (c.plan #>> '{head,id}')::bigint = d.id AND NOT d.unnamed
        UNION ALL
        SELECT CASE WHEN d.unnamed THEN d.id ELSE itself() END, false, d.path FROM unnest(p_from) d
        WHERE CASE WHEN d.unnamed THEN contexts_read_facts(p_kb) ELSE has_equality(p_kb) END
    )
    SELECT DISTINCT ON (id, unnamed) id, unnamed, path || id FROM source WHERE id NOT IN (p_kb.id, nothing());
END
$$;

-- These names, and all that they depend on. A path lists the names on the way, and negated, the axioms of the clauses.
CREATE OR REPLACE FUNCTION dependencies(p_kb kb, p_clauses rule[], p_names jsonb) RETURNS dependency[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_new dependency[] := ARRAY(
        SELECT ROW(id::bigint, false, ARRAY[id::bigint])::dependency FROM jsonb_array_elements_text(p_names) id);
    v_all dependency[] := v_new;
BEGIN
    WHILE has_any(v_new) LOOP
        v_new := ARRAY(SELECT d FROM direct_dependencies(p_kb, p_clauses, v_new) d
                       WHERE (id, unnamed) NOT IN (SELECT id, unnamed FROM unnest(v_all)));
        v_all := v_all || v_new;
    END LOOP;
    RETURN v_all;
END
$$;

-- The way from these names to the head of the clause; NULL if they do not depend on it.
CREATE OR REPLACE FUNCTION path_to_head(p_kb kb, p_clauses rule[], p_clause rule, p_names jsonb) RETURNS bigint[]
LANGUAGE sql STABLE
RETURN (SELECT path FROM unnest(dependencies(p_kb, p_clauses, p_names))
        WHERE id = ((p_clause).plan #>> '{head,id}')::bigint AND id <> nothing() AND NOT unnamed);

-- "Large, which depends on amount, which depends on …"
CREATE OR REPLACE FUNCTION path_words(p_kb kb, p_path bigint[]) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT string_agg(CASE id WHEN itself() THEN 'which individuals are equal' ELSE clip(entity_text(p_kb, id)) END,
                          ', which depends on ' ORDER BY place)
        FROM unnest(p_path) WITH ORDINALITY AS step (id, place) WHERE id > 0 AND NOT is_helper(id));

-- A cycle through a `not`, an aggregate or a computed value, with the axioms of its clauses. NULLs if there is none.
CREATE OR REPLACE FUNCTION forbidden_cycle(p_kb kb, p_clauses rule[], OUT axioms bigint[], OUT words text)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT c.axiom_id || ARRAY(SELECT -id FROM unnest(path) id WHERE id < 0),
           format('%s depends on its own head: %s depends on %s',
                  CASE WHEN part = 'computed_from' THEN 'a computed value'
                       WHEN c.plan @? '$.body[*] ? (@."is" == "not")' THEN 'a `not`' ELSE 'an aggregate' END,
                  coalesce(path_words(p_kb, path[cardinality(path):]), 'the head'), path_words(p_kb, path))
    INTO axioms, words
    FROM unnest(p_clauses) c, unnest('{watches,computed_from}'::text[]) part,
         path_to_head(p_kb, p_clauses, c, c.plan -> part) path
    WHERE path IS NOT NULL LIMIT 1;
END
$$;

-- A clause that watches is run after all those whose heads it watches.
CREATE OR REPLACE FUNCTION clause_level(p_kb kb, p_clauses rule[], p_clause rule) RETURNS integer LANGUAGE sql STABLE
RETURN (SELECT count(*) FROM unnest(p_clauses) c
        WHERE c.plan ? 'watches' AND (c.plan #>> '{head,id}')::bigint IN (
            SELECT id FROM unnest(dependencies(p_kb, p_clauses, (p_clause).plan -> 'watches')) WHERE NOT unnamed));

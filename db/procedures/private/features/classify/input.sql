-- What a DL reasoner is given, and whether that has changed since it last ran.

-- Without a nominal in a schema axiom, or the property that links everything, a model can be extended by a disjoint
-- copy of any model of the schema. So facts that are consistent rule out no counterexample to a subsumption.
CREATE OR REPLACE FUNCTION facts_bear_on_hierarchy(p_kb bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM axiom
        WHERE kb_id = p_kb AND bears_on_hierarchy(kind, true)
          AND (tree @? 'strict $.** ? (@ == "ObjectOneOf" || @ == "ObjectHasValue")' AND bears_on_hierarchy(kind, false)
               OR strpos(CASE kind WHEN 'SubObjectPropertyOf' THEN tree -> 1 ELSE tree END::text,
                         owl('topObjectProperty')) > 0));
END
$$;

-- The stated axioms and facts that bear on the hierarchy, as trees. ["UniqueNames"] stands for that option.
CREATE OR REPLACE FUNCTION hierarchy_premises(p_kb kb) RETURNS TABLE (tree text, digest bigint)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_with_facts boolean := facts_bear_on_hierarchy(p_kb.id);
BEGIN
    RETURN QUERY
    SELECT premise::text, hashtextextended(premise::text COLLATE "C", 0)
    FROM (SELECT a.tree FROM axiom a
          WHERE a.kb_id = p_kb.id AND EXISTS (SELECT FROM axiom_statement WHERE axiom_id = a.id OFFSET 0)
            AND (bears_on_hierarchy(a.kind, v_with_facts) OR v_with_facts AND a.kind = 'AnnotatedFact')
          UNION ALL
          SELECT CASE WHEN f.object IS NULL THEN jsonb_build_array('ClassAssertion', f.predicate, f.subject)
                      WHEN f.datatype IS NULL
                          THEN jsonb_build_array('ObjectPropertyAssertion', f.predicate, f.subject, f.object)
                      ELSE jsonb_build_array('DataPropertyAssertion', f.predicate, f.subject, jsonb_strip_nulls(
                          jsonb_build_object('lexical', f.object, 'datatype', f.datatype, 'lang', f.lang))) END
          FROM fact_rows(p_kb, false) f WHERE v_with_facts
          UNION ALL
          SELECT '["UniqueNames"]' WHERE v_with_facts AND p_kb.unique_names) given (premise);
END
$$;

CREATE OR REPLACE FUNCTION premises_digest(p_kb kb) RETURNS bigint LANGUAGE sql STABLE
RETURN (SELECT coalesce(bit_xor(digest), 0) FROM hierarchy_premises(p_kb));

-- The row of `stats`, once `classify` has run.
CREATE OR REPLACE FUNCTION classification_state(p_kb kb) RETURNS TABLE (axioms bigint, note text)
LANGUAGE sql STABLE AS $$
    SELECT (SELECT count(*) FROM derived_axioms(k.id)), CASE
        WHEN k.classified_digest IS NULL THEN 'classify is due again: they were withdrawn after a deletion'
        WHEN k.classified_digest <> premises_digest(p_kb) THEN 'classify is due again: the knowledge base has changed'
        ELSE 'up to date, by ' || k.classified_by END
    FROM knowledge_base k WHERE k.id = (p_kb).id AND k.classified_by IS NOT NULL
$$;

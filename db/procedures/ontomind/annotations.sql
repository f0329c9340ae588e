-- Labels, comments and the other annotations of the names in all knowledge bases.

-- It is guarded like the views in name_views, by a subscript that costs nothing and so comes before a reader's own
-- filter. OFFSET 0 keeps such filters away from the axioms. A barrier that the owner has set stays.
DO $$ BEGIN EXECUTE format($sql$
    CREATE OR REPLACE VIEW ontomind.annotation WITH (security_barrier = %L) AS
    SELECT a.kb, r.id AS resource_id, r.name, a.property, a.value, a.lang
    FROM (SELECT id, kb_id, kb_slot, name, iri FROM entity
          UNION ALL
          SELECT id, kb_id, kb_slot, name, iri FROM individual) r,
         LATERAL (
            SELECT k.name AS kb,
                   coalesce((SELECT name FROM (SELECT * FROM entity WHERE iri = tree ->> 1 OFFSET 0) e
                             WHERE e.kb_id = k.id LIMIT 1), tree ->> 1) AS property,
                   coalesce(tree -> 3 ->> 'lexical', tree ->> 3) AS value, tree -> 3 ->> 'lang' AS lang
            FROM (SELECT kb_id, kind, tree FROM axiom
                  WHERE kind IN ('AnnotationAssertion', 'Triple')
                    AND CASE kind WHEN 'Triple' THEN tree ->> 1 ELSE tree ->> 2 END = r.iri OFFSET 0) note
            JOIN knowledge_base k ON k.id = note.kb_id
            WHERE note.kb_id = r.kb_id AND note.kind = 'AnnotationAssertion'
            OFFSET 0) a
    WHERE (SELECT jsonb_object_agg(id %% 2000000000, true) FROM knowledge_base WHERE is_readable(name))[r.kb_slot]
          IS NOT NULL
      AND r.kb_id = ANY (ARRAY(SELECT id FROM knowledge_base WHERE is_readable(name)))$sql$,
    EXISTS (SELECT FROM pg_class, pg_options_to_table(reloptions)
            WHERE oid = to_regclass('ontomind.annotation')
              AND CASE option_name WHEN 'security_barrier' THEN option_value::boolean END));
END $$;
COMMENT ON VIEW ontomind.annotation IS
    'The labels and other annotations that you may read. resource_id is that of a_resource, class or property.';

-- Notes the edits that enforced shapes must be checked for, and has them checked at the commit.

-- The one argument is the class or property, unless the table is an overflow table.
CREATE OR REPLACE FUNCTION note_edited_facts() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = ontomind_private, pg_temp SET enable_seqscan = off SET plan_cache_mode = force_generic_plan
SET jit = off AS $$
DECLARE
    v_entity bigint := TG_ARGV[0]::bigint;
BEGIN
    SET CONSTRAINTS last_batch DEFERRED;
    INSERT INTO pending_edit (kb_id, is_of_ontology, edits)
    SELECT min(e.kb_id), false, CASE WHEN count(*) <= max_edits() AND bool_and(s.id IS NOT NULL) THEN
        array_agg(ROW(e.id, ARRAY[s.iri], CASE e.kind
            WHEN 'class' THEN ARRAY[e.iri]
            WHEN 'object_property' THEN term_of_node((r ->> 'range')::bigint, '{}')
            ELSE sparql_literal(r ->> 'range', r ->> 'datatype', r ->> 'lang') END)::shape_edit) END
    FROM (SELECT to_jsonb(edited) FROM edited LIMIT max_edits() + 1) facts (r)
    CROSS JOIN entity_by_id(coalesce(v_entity, (r ->> 'resource_id')::bigint)) e
    LEFT JOIN individual_by_id((r ->> subject_column(e.kind))::bigint) s ON true
    HAVING count(*) > 0;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION note_ontology_edits(p_kb bigint, p_edits shape_edit[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    SET CONSTRAINTS last_batch DEFERRED;
    INSERT INTO pending_edit (kb_id, is_of_ontology, edits) VALUES (p_kb, true, p_edits);
END
$$;

CREATE OR REPLACE FUNCTION enforces_shapes(p_kb bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM shape_set WHERE kb_id = p_kb AND is_enforced);
END
$$;

-- The next three are on private tables, and so run as the owner. A statement there is about one knowledge base.
CREATE OR REPLACE FUNCTION note_edited_axioms() RETURNS trigger LANGUAGE plpgsql
SET search_path = ontomind_private, pg_temp AS $$
DECLARE
    v_kb bigint := (SELECT kb_id FROM edited LIMIT 1);
BEGIN
    IF enforces_shapes(v_kb) THEN
        PERFORM note_ontology_edits(v_kb, ARRAY(
            SELECT DISTINCT CASE kind
                WHEN 'AnnotationAssertion'
                    THEN ROW(edited_annotation(), ARRAY[tree ->> 2], graph_term(tree -> 3, id))::shape_edit
                ELSE ROW(edited_axiom(), NULL, NULL)::shape_edit END
            FROM edited LIMIT max_edits() + 1));
    END IF;
    RETURN NULL;
END
$$;

-- They edit no triple, but may change the SQL.
CREATE OR REPLACE FUNCTION note_edited_entities() RETURNS trigger LANGUAGE plpgsql
SET search_path = ontomind_private, pg_temp AS $$
BEGIN
    PERFORM note_ontology_edits(kb_id, '{}') FROM (SELECT kb_id FROM edited LIMIT 1) one WHERE enforces_shapes(kb_id);
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION note_renamed_individual() RETURNS trigger LANGUAGE plpgsql
SET search_path = ontomind_private, pg_temp AS $$
BEGIN
    PERFORM note_ontology_edits(NEW.kb_id, NULL) WHERE enforces_shapes(NEW.kb_id);
    RETURN NULL;
END
$$;

-- The first note of a transaction takes all the others along.
CREATE OR REPLACE FUNCTION shapes_before_commit() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_found record;
    v_taken record;
BEGIN
    SELECT k.opened AS kb, k.timing INTO v_found
    FROM pending_edit p, all_kbs() k WHERE p.ctid = NEW.ctid AND (k.opened).id = NEW.kb_id;
    IF v_found.timing = 'commit' THEN
        PERFORM settle_rows(NEW.kb_id, 0);
    ELSIF NOT FOUND THEN
        DELETE FROM pending_edit WHERE ctid = NEW.ctid;
        RETURN NULL;
    END IF;
    WITH taken AS (
        DELETE FROM pending_edit WHERE transaction = NEW.transaction AND kb_id = NEW.kb_id
        RETURNING is_of_ontology, edits, edits IS NULL AS is_unknown
    )
    SELECT bool_or(is_of_ontology) AS is_of_ontology, bool_or(is_unknown) OR count(*) > max_edits() AS is_unknown,
           array_agg(edit) AS edits, array_agg((edit).predicate) AS predicates
    INTO v_taken
    FROM (SELECT is_of_ontology, is_unknown, unnest(CASE WHEN has_any(edits) THEN edits ELSE '{NULL}' END) AS edit
          FROM taken) each_edit;
    PERFORM check_edits(v_found.kb, CASE WHEN NOT v_taken.is_unknown THEN v_taken.edits END, v_taken.predicates,
        CASE WHEN v_taken.is_of_ontology THEN renew_enforcement(hold_kb((v_found.kb).name)) END);
    RETURN NULL;
END
$$;

DO $$ BEGIN IF NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = 'pending_edit'::regclass) THEN

CREATE CONSTRAINT TRIGGER last_batch AFTER INSERT ON pending_edit INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION shapes_before_commit();
CREATE TRIGGER shapes_in AFTER INSERT ON axiom REFERENCING NEW TABLE AS edited EXECUTE FUNCTION note_edited_axioms();
CREATE TRIGGER shapes_out AFTER DELETE ON axiom REFERENCING OLD TABLE AS edited EXECUTE FUNCTION note_edited_axioms();
CREATE TRIGGER shapes_in AFTER INSERT ON entity REFERENCING NEW TABLE AS edited EXECUTE FUNCTION note_edited_entities();
CREATE TRIGGER shapes_out AFTER DELETE ON entity REFERENCING OLD TABLE AS edited
EXECUTE FUNCTION note_edited_entities();
CREATE TRIGGER shapes_moved AFTER UPDATE ON entity REFERENCING NEW TABLE AS edited
EXECUTE FUNCTION note_edited_entities();
CREATE TRIGGER shapes_renamed AFTER UPDATE OF iri ON individual FOR EACH ROW
EXECUTE FUNCTION note_renamed_individual();

-- The reasoner also runs where a subscription or a restore has switched the ordinary triggers off.
ALTER TABLE pending_edit ENABLE ALWAYS TRIGGER last_batch;
ALTER TABLE axiom ENABLE ALWAYS TRIGGER shapes_in, ENABLE ALWAYS TRIGGER shapes_out;
ALTER TABLE entity
    ENABLE ALWAYS TRIGGER shapes_in, ENABLE ALWAYS TRIGGER shapes_out, ENABLE ALWAYS TRIGGER shapes_moved;
ALTER TABLE individual ENABLE ALWAYS TRIGGER shapes_renamed;

END IF; END $$;

-- This release may write other SQL.
DO $$ BEGIN
    UPDATE shape_set SET basis = NULL WHERE is_enforced;
    PERFORM renew_enforcement(find_kb(name)) FROM knowledge_base WHERE enforces_shapes(id);
END $$;

-- Keeps the enforced shapes true: sets up what watches for edits, and checks those as a transaction commits.
--
-- Each enforced set has a function in the schema of its knowledge base, and each table that one reads has two
-- triggers. Both are derived from the tree, and are brought up to date by the commit that changes a name or an axiom.

CREATE OR REPLACE FUNCTION checker_name(p_kb_name text, p_set bigint) RETURNS text LANGUAGE sql STABLE
RETURN format('%I.%I', p_kb_name, 'Shapes_' || p_set::text);

-- Returns whether it has changed.
CREATE OR REPLACE FUNCTION renew_checker(p_kb kb, p_set shape_set) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_function text := checker_name(p_kb.name, p_set.id) || '(jsonb, shape_edit[], bigint[])';
    v_job jsonb := shape_job(p_kb, p_set.tree, false);
    v_basis uuid := text_digest(concat(v_job -> 'strays', ARRAY(
        SELECT ROW(e.id, e.table_name) FROM jsonb_array_elements(v_job -> 'terms') term,
                                            entities_by_iri(p_kb.id, term ->> 0) e ORDER BY e.id)));
    v_checker record;
BEGIN
    -- Only shapes that read axioms depend on names that they do not mention.
    IF v_basis = p_set.basis AND edited_axiom() <> ALL (p_set.reads) THEN
        RETURN false;
    END IF;
    v_checker := checker_body(v_job);
    UPDATE shape_set SET reads = v_checker.reads, basis = v_basis
    WHERE id = p_set.id AND (reads, basis) IS DISTINCT FROM (v_checker.reads, v_basis);
    IF v_checker.body = (SELECT prosrc FROM pg_proc WHERE oid = to_regprocedure(v_function)) THEN
        RETURN false;
    END IF;
    EXECUTE format($sql$
        CREATE OR REPLACE FUNCTION %1$s RETURNS SETOF shape_result LANGUAGE plpgsql STABLE AS %2$L;
        REVOKE ALL ON FUNCTION %1$s FROM PUBLIC;
        COMMENT ON FUNCTION %1$s IS 'Internal to OntoMinD: checks enforced shapes.'$sql$, v_function, v_checker.body);
    RETURN true;
END
$$;

-- Returns whether a table had to get its triggers, and so may have changed unseen.
CREATE OR REPLACE FUNCTION renew_watchers(p_kb kb) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_read text[] := ARRAY(
        SELECT DISTINCT fact_table(p_kb, e.kind, e.table_name)
        FROM shape_set s, unnest(s.reads) wanted, entity_by_id(wanted) e WHERE s.kb_id = p_kb.id);
    v_table record;
    v_is_new boolean := false;
BEGIN
    FOR v_table IN
        SELECT relation, entity, relation = ANY (v_read) AS is_read FROM fact_tables(p_kb)
        WHERE (relation = ANY (v_read)) <> EXISTS (
            SELECT FROM pg_trigger WHERE tgrelid = to_regclass(relation) AND tgname = '~ontomind_shapes_in' OFFSET 0)
    LOOP
        v_is_new := v_is_new OR v_table.is_read;
        EXECUTE format(CASE WHEN v_table.is_read THEN $sql$
            CREATE TRIGGER "~ontomind_shapes_in" AFTER INSERT ON %1$s REFERENCING NEW TABLE AS edited
                EXECUTE FUNCTION note_edited_facts(%2$s);
            CREATE TRIGGER "~ontomind_shapes_out" AFTER DELETE ON %1$s REFERENCING OLD TABLE AS edited
                EXECUTE FUNCTION note_edited_facts(%2$s);
            ALTER TABLE %1$s ENABLE ALWAYS TRIGGER "~ontomind_shapes_in", ENABLE ALWAYS TRIGGER "~ontomind_shapes_out"
        $sql$ ELSE 'DROP TRIGGER "~ontomind_shapes_in" ON %1$s; DROP TRIGGER "~ontomind_shapes_out" ON %1$s' END,
        v_table.relation, v_table.entity);
    END LOOP;
    RETURN v_is_new;
END
$$;

-- Returns the sets that edits may have gone by.
CREATE OR REPLACE FUNCTION renew_enforcement(p_kb kb) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_sets shape_set[] := ARRAY(SELECT s FROM shape_set s WHERE kb_id = p_kb.id AND is_enforced);
    v_renewed bigint[] := ARRAY(SELECT id FROM unnest(v_sets) s WHERE renew_checker(p_kb, s));
BEGIN
    RETURN CASE WHEN renew_watchers(p_kb) THEN ARRAY(SELECT id FROM unnest(v_sets)) ELSE v_renewed END;
END
$$;

-- Warnings and information refuse nothing.
CREATE OR REPLACE FUNCTION refuse_violations(p_kb kb, p_set shape_set, p_results shape_result[], p_message text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_shown CONSTANT integer := 10;
    v_lines text[];
BEGIN
    p_set.tree := p_set.tree || '{}';  -- which unpacks it
    p_results := ARRAY(
        SELECT r FROM unnest(p_results) r
        WHERE shape_name(p_kb, job_iri(p_set.tree, (job_shape(p_set.tree, r.shape) -> 'severity')::integer))
              NOT IN ('sh:Warning', 'sh:Info'));
    IF NOT has_any(p_results) THEN
        RETURN;
    END IF;
    PERFORM refuse_discreetly(p_kb, 'violation', 'break a shape of %s');
    v_lines := ARRAY(
        SELECT escaped(concat(clip(w.focus), ', ' || w.path,
                              CASE WHEN job_shape(p_set.tree, (w.result).shape) -> 'messages' <> '[]'
                                   THEN ' = ' || clip(w.value) END,
                              ': ', clip(w.message, 500), ' (', w.shape, ')',
                              '; from ' || row_behind(p_kb, p_set.tree, w.result, true)))
        FROM results_in_words(p_kb, p_set.tree, p_results[:c_shown]) w);
    PERFORM fail('violation', format(p_message, clip(p_set.name), counted(cardinality(p_results), 'violation')),
        concat_ws(E'\n', array_to_string(v_lines, E'\n'),
                  'and ' || nullif(greatest(cardinality(p_results) - c_shown, 0), 0) || ' more'));
END
$$;

-- Beyond so many edits, it is no slower to check everything.
CREATE OR REPLACE FUNCTION max_edits() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 100000;

-- Commits that bear on one set take turns, from here to their end. So each checks its edits against all before it.
CREATE OR REPLACE FUNCTION check_edits(p_kb kb, p_edits shape_edit[], p_predicates bigint[], p_unseen bigint[])
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_set shape_set;
    v_results shape_result[];
    v_done text;
BEGIN
    FOR v_set IN
        SELECT * FROM shape_set
        WHERE kb_id = p_kb.id AND is_enforced AND (p_edits IS NULL OR id = ANY (p_unseen) OR reads && p_predicates)
        ORDER BY id
    LOOP
        v_done := pg_advisory_xact_lock(gate_key(v_set.id::text, 23));
        v_done := check_snapshot(p_kb);
        IF p_edits IS NULL OR v_set.id = ANY (p_unseen)
           OR (edited_axiom() = ANY (p_predicates) AND edited_axiom() = ANY (v_set.reads)) THEN
            v_results := ARRAY(SELECT r FROM all_shape_results(p_kb, v_set.tree, false) r);
        ELSE
            EXECUTE format('SELECT ARRAY(SELECT %s($1, $2, $3))', checker_name(p_kb.name, v_set.id))
            INTO v_results USING v_set.tree, p_edits, p_predicates;
        END IF;
        IF has_any(v_results) THEN
            PERFORM refuse_violations(p_kb, v_set, v_results, 'this transaction would break the shapes of %s, with %s');
        END IF;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION refuse_background_shapes(p_kb kb) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_in_background(p_kb.id) AND enforces_shapes(p_kb.id) THEN
        PERFORM fail('not_supported',
            'shapes cannot be enforced under background timing, where the facts are not current at the commit',
            p_hint => 'Use the timing commit, or store the shapes unenforced and see ontomind.violations().');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION forget_shapes(p_kb kb, p_name text) RETURNS boolean LANGUAGE plpgsql
SET client_min_messages = warning AS $$
DECLARE
    v_id bigint;
BEGIN
    DELETE FROM shape_set WHERE kb_id = p_kb.id AND name = p_name RETURNING id INTO v_id;
    IF v_id IS NOT NULL THEN
        EXECUTE format('DROP FUNCTION IF EXISTS %s', checker_name(p_kb.name, v_id));
    END IF;
    RETURN v_id IS NOT NULL;
END
$$;

-- For `ontomind shapes add`. They replace those of the same name.
CREATE OR REPLACE FUNCTION store_shapes(p_kb_name text, p_name text, p_tree jsonb, p_enforce boolean) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
    v_set ontomind_private.shape_set;
BEGIN
    PERFORM refuse_bad_patterns(p_tree), warn_of_unknown_targets(v_kb, p_tree), forget_shapes(v_kb, p_name);
    INSERT INTO shape_set (kb_id, name, tree, is_enforced)
    VALUES (v_kb.id, required(nullif(p_name, ''), 'the name of the shapes'), p_tree, p_enforce) RETURNING * INTO v_set;
    PERFORM refuse_background_shapes(v_kb);
    IF p_enforce THEN
        PERFORM fail('not_supported', 'a shape whose target is owl:Thing or rdfs:Resource cannot be enforced',
            p_hint => 'Give it a class of your own as its target.')
        FROM jsonb_path_query(p_tree, '$.shapes[*].targets.Class[*]') term
        WHERE stored_class(job_iri(p_tree, term::integer)) = owl('Thing');
        PERFORM settle_rows(v_kb.id, 0);
        PERFORM refuse_violations(v_kb, v_set, ARRAY(SELECT r FROM all_shape_results(v_kb, p_tree, false) r),
            'the shapes of %s cannot be enforced: the facts break them already, with %s');
        PERFORM renew_checker(v_kb, v_set);
    ELSE
        -- What cannot be compiled must not be kept.
        PERFORM results_sql(job, targeted_shapes(job), '') FROM shape_job(v_kb, p_tree, false) job;
    END IF;
    PERFORM rewatch(v_kb);
END
$$;

-- After a set has come or gone. A table that only now gets its triggers may be one that another set has yet to check.
CREATE OR REPLACE FUNCTION rewatch(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF renew_watchers(p_kb) THEN
        PERFORM note_ontology_edits(p_kb.id, NULL)
        FROM pending_edit WHERE transaction = pg_current_xact_id() AND kb_id = p_kb.id AND is_of_ontology LIMIT 1;
    END IF;
END
$$;

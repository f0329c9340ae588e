-- To format 2, once the new routines and their privileges are in place: whatever needs the engine.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

PERFORM add_slots(name) FROM knowledge_base;

-- Keeps the SWRL rules from the engine until 2_rules.sql has made their names.
UPDATE axiom SET kind = 'OldRule', tree = jsonb_build_array('OldRule', tree) WHERE kind = 'DLSafeRule';

-- The views of names get their guard, and keep any options. The planner's samples of names shrink.
EXECUTE (SELECT concat(string_agg(format('CREATE OR REPLACE VIEW %s %s AS %s', c.oid::regclass,
                                         'WITH (' || array_to_string(c.reloptions, ', ') || ')', v.query), '; '))
         FROM knowledge_base k, name_views(k.id) v, pg_class c
         WHERE c.oid = to_regclass(format('%I.%I', k.name, v.view)) AND pg_has_role(c.relowner, 'USAGE'));
ANALYZE entity, individual;

-- Each knowledge base gets two internal views, for those who may read it.
EXECUTE (SELECT concat(string_agg(format('CREATE VIEW %I.%I AS %s', k.name, v.view, v.query), '; '))
         FROM knowledge_base k JOIN pg_namespace n ON n.nspname = k.name::name, name_views(k.id) v
         WHERE v.view = 'Namespaces' AND has_schema_privilege(n.oid, 'CREATE'));
PERFORM create_pass_view(k.name, k.id), share_new_table(k.name, format('%I."Pass"', k.name)::regclass, 'read'),
        share_new_table(k.name, format('%I."Namespaces"', k.name)::regclass, 'read')
FROM knowledge_base k JOIN pg_namespace n ON n.nspname = k.name::name WHERE has_schema_privilege(n.oid, 'CREATE');

-- The fact tables' triggers cost less.
PERFORM attach_triggers(t.relation, t.entity) FROM knowledge_base k, fact_tables(find_kb(k.name)) t
WHERE EXISTS (SELECT FROM pg_class WHERE oid = to_regclass(t.relation) AND pg_has_role(relowner, 'USAGE'));

-- Unions, "only" and the top property give more rules, and property chains have other automata.
DECLARE
    v_kb kb;
    v_axioms bigint[];
    v_touches touch[];
BEGIN
    FOR v_kb IN SELECT held.* FROM knowledge_base k, hold_kb(k.name, p_quietly => true) held LOOP
        v_axioms := ARRAY(
            SELECT id FROM axiom WHERE kb_id = v_kb.id AND is_logical(kind) AND strpos(tree::text, 'AllValuesFrom') > 0
            UNION SELECT axiom_id FROM rules_of_kind(v_kb.id, 'unused'));
        BEGIN
            v_touches := replace_rules(v_kb, ARRAY(SELECT r FROM unnest(v_axioms) id, rules_of_axiom(id) r
                                                   WHERE r.origin = 'axiom'), normal_form(v_kb.id, v_axioms));
            v_touches := v_touches || recompile(reopen(v_kb), '{}', '{}', p_old_witness_roles => ARRAY[nothing()]);
            IF is_unsatisfiable(v_kb.id) THEN
                PERFORM refuse_clash(reopen(v_kb), class_goal(nothing(), v_kb.id));
            END IF;
            PERFORM publish(reopen(v_kb), v_touches);
        EXCEPTION WHEN integrity_constraint_violation OR program_limit_exceeded THEN
            RAISE WARNING 'the knowledge base % keeps the inferences that it had, since this release would refuse it',
                v_kb.name USING DETAIL = SQLERRM, HINT = 'Delete the cause, and then call ontomind.rebuild.';
        END;
    END LOOP;
END;

-- A mapping that cannot be made anew goes on working the slow way: see author_note.
UPDATE mapping SET is_from_format_1 = true;
DECLARE
    c_owner CONSTANT name := current_user;
    v_mapping mapping;
    v_runner text;
BEGIN
    FOR v_mapping IN SELECT * FROM mapping m WHERE mapping_state(m) = 'live' ORDER BY id LOOP
        BEGIN
            IF EXISTS (SELECT FROM pg_trigger WHERE starts_with(tgname::text, trigger_name(v_mapping.id, '')::text)
                                                AND tgenabled NOT IN ('O', 'A')) THEN
                RAISE 'you have altered its triggers';
            END IF;
            v_runner := runner_sql(v_mapping.id, author_path(v_mapping.id), mapping_author(v_mapping.id));
            -- A superuser who upgrades can act for every author.
            IF (SELECT rolsuper FROM pg_roles WHERE rolname = session_user) THEN
                v_runner := format('SET LOCAL ROLE NONE; %s SET LOCAL ROLE %I', v_runner, c_owner);
            END IF;
            EXECUTE v_runner;
            PERFORM generate_mapping(with_current_names(v_mapping));
        EXCEPTION WHEN OTHERS THEN
            RAISE WARNING '% is slower until its author, %, pauses and resumes it',
                mapping_text(v_mapping), mapping_author(v_mapping.id) USING DETAIL = SQLERRM,
                HINT = 'Until then, that role can have its expressions run as the owner. Unmap it if you do not '
                       'trust the role that far.';
        END;
    END LOOP;
END;

-- A date of any year is now valid, and the time 24:00:00 is 00:00:00. What follows from those may change.
DECLARE
    v_kb kb;
    v_changed bigint[];
    v_table record;
BEGIN
    FOR v_kb IN SELECT found.* FROM knowledge_base k, find_kb(k.name) found ORDER BY k.id LOOP
        WITH changed AS (
            UPDATE literal l SET space = new.space, value_digest = new.value_digest, as_time = new.as_time
            FROM literal old, read_literal(old.lexical, old.datatype, old.lang) new
            WHERE old.kb_id = v_kb.id AND (old.space = 'invalid' OR (old.space = 'time' AND old.lexical ~ '24:00:00'))
              AND l.id = old.id AND new.value_digest <> old.value_digest
            RETURNING l.id
        )
        SELECT array_agg(id) INTO v_changed FROM changed;
        CONTINUE WHEN v_changed IS NULL AND NOT EXISTS (
            SELECT FROM axiom WHERE kb_id = v_kb.id AND is_logical(kind)
                                AND tree::text ~ '"lexical": " *(24:00:00|(-[0-9]{4}|[0-9]{6})[0-9]*-[0-9]{2}-)');
        FOR v_table IN
            SELECT * FROM fact_tables(v_kb)
            WHERE kind = 'data_property' AND to_regclass(relation) IS NOT NULL AND has_any(v_changed)
        LOOP
            PERFORM run_as_engine(v_kb, format($sql$
                UPDATE %s SET value_key = l.value_digest, as_time = l.as_time FROM pg_catalog.unnest($1) l
                WHERE value_id = l.id$sql$, v_table.relation), literals_by_id(v_changed));
        END LOOP;
        BEGIN
            CALL ontomind.rebuild(v_kb.name);
        EXCEPTION WHEN OTHERS THEN
            RAISE WARNING 'some dates or times in % have changed their meaning, and its inferences are out of date',
                v_kb.name USING DETAIL = SQLERRM, HINT = 'Correct what the detail names, and call ontomind.rebuild.';
        END;
    END LOOP;
END;

PERFORM comment_on_views(name) FROM knowledge_base;
PERFORM comment_unless_set(t.relation, table_comment(t.kind, t.entity))
FROM knowledge_base k, fact_tables(find_kb(k.name)) t;

END IF; END $$;

-- To format 2, once the new routines and their privileges are in place: whatever needs the engine.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

-- The views of names get their guard, and keep any options. The planner's samples of names shrink.
EXECUTE (SELECT concat(string_agg(format('CREATE OR REPLACE VIEW %s %s AS %s', c.oid::regclass,
                                         'WITH (' || array_to_string(c.reloptions, ', ') || ')', v.query), '; '))
         FROM knowledge_base k, name_views(k.id) v, pg_class c
         WHERE c.oid = to_regclass(format('%I.%I', k.name, v.view)) AND pg_has_role(c.relowner, 'USAGE'));
ANALYZE entity, individual;

-- Each knowledge base gets the view "Pass", for those who may read it.
PERFORM create_pass_view(k.name, k.id), share_new_table(k.name, format('%I."Pass"', k.name)::regclass, 'read')
FROM knowledge_base k JOIN pg_namespace n ON n.nspname = k.name::name WHERE has_schema_privilege(n.oid, 'CREATE');

PERFORM comment_on_views(name) FROM knowledge_base;
PERFORM comment_on_table(t.relation, t.kind, t.entity) FROM knowledge_base k, fact_tables(find_kb(k.name)) t;

END IF; END $$;

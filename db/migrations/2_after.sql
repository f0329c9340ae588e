-- To format 2, once the new routines and their privileges are in place: whatever needs the engine.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

PERFORM comment_on_views(name) FROM knowledge_base;
PERFORM comment_on_table(t.relation, t.kind, t.entity) FROM knowledge_base k, fact_tables(find_kb(k.name)) t;

END IF; END $$;

-- To format 2, once the new routines and their privileges are in place: whatever needs the engine.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

END IF; END $$;

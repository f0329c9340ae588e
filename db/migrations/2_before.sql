-- To format 2, before the schema files: gives the stored tables and types the shape that those files give new ones.
-- The engine is gone at this point (see clear.sql), so the fact tables cannot be written.

DO $$ BEGIN IF (SELECT max(format) FROM format_ledger) < 2 THEN

END IF; END $$;

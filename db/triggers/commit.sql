-- Takes in whatever a transaction has noted and no statement trigger has, so that no commit leaves a fact stale.

CREATE OR REPLACE FUNCTION before_commit() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    -- First, so that a change which the reasoner itself sets off starts afresh, with a trigger of its own.
    DELETE FROM pending_batch
    WHERE transaction = NEW.transaction AND kb_id = NEW.kb_id AND kind = NEW.kind
      AND (kind <> 'sweep' OR number = NEW.number);
    IF NEW.kind = 'facts' THEN
        PERFORM settle_facts(NEW.kb_id, 1);
    ELSE
        PERFORM sweep_if_alone(NEW.kb_id, NEW.number);
    END IF;
    RETURN NULL;
END
$$;

-- Every note but an unmatched one sets this off, so that no setting can keep it from running.
CREATE OR REPLACE FUNCTION note_before_commit() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = ontomind_private, pg_temp SET enable_seqscan = off AS $$
BEGIN
    PERFORM FROM pending_note WHERE ctid = NEW.ctid;
    IF FOUND THEN
        PERFORM settle_rows(NEW.kb_id, 0);
    END IF;
    RETURN NULL;
END
$$;

DO $$ BEGIN IF NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = 'pending_batch'::regclass) THEN

CREATE CONSTRAINT TRIGGER last_batch AFTER INSERT ON pending_batch INITIALLY DEFERRED
FOR EACH ROW EXECUTE FUNCTION before_commit();
ALTER TABLE pending_batch ENABLE ALWAYS TRIGGER last_batch;

CREATE CONSTRAINT TRIGGER last_batch AFTER INSERT ON pending_note INITIALLY DEFERRED
FOR EACH ROW WHEN (NEW.batch < unmatched_batch()) EXECUTE FUNCTION note_before_commit();
ALTER TABLE pending_note ENABLE ALWAYS TRIGGER last_batch;

END IF; END $$;

-- A derived axiom is one that `ontomind classify` stored and that nobody has stated: it has no row in axiom_statement.
-- So whatever reads statements, as an export does, leaves it out, and stating it makes it an ordinary axiom.

CREATE OR REPLACE FUNCTION is_derived(p_axiom bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM axiom_statement WHERE axiom_id = p_axiom);
END
$$;

CREATE OR REPLACE FUNCTION derived_axioms(p_kb bigint) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT a.* FROM knowledge_base k, unnest(k.derived_ids) stored, axiom_by_id(stored) a
    WHERE k.id = p_kb AND is_derived(a.id)
$$;

CREATE OR REPLACE FUNCTION derived_mark() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'derived by classify';

-- SPARQL from any SQL client. The PL/Python layer only compiles it; the query runs here.

CREATE OR REPLACE FUNCTION abox_qry.sparql(query text, kb text DEFAULT NULL, existential boolean DEFAULT false)
RETURNS SETOF jsonb LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT * FROM rows_as_json(compiled_sparql(v_kb.name, query, existential, false) ->> 'sql');
END
$$;
COMMENT ON FUNCTION abox_qry.sparql(text, text, boolean) IS
    'Answers a SPARQL query, with one object a row; needs the PL/Python layer.';

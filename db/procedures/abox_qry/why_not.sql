-- What is missing for a fact that does not hold.

-- Here kb is a name, so that three texts mean the form for a property.
CREATE OR REPLACE FUNCTION abox_qry.why_not(individual text, class text, kb name DEFAULT NULL)
RETURNS TABLE (way text, condition text, holds boolean, reason text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb::text COLLATE "default");
BEGIN
    RETURN QUERY SELECT * FROM why_not_rows(v_kb, individual, NULL, require_class(v_kb, class));
END
$$;
COMMENT ON FUNCTION abox_qry.why_not(text, text, name) IS
    'For the nearest axioms and rules that would give the class, which conditions hold. No rows if the fact holds.';

CREATE OR REPLACE FUNCTION abox_qry.why_not(subject text, object text, property text, kb text DEFAULT NULL)
RETURNS TABLE (way text, condition text, holds boolean, reason text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT * FROM why_not_rows(v_kb, subject, object, require_property(v_kb, property));
END
$$;
COMMENT ON FUNCTION abox_qry.why_not(text, text, text, text) IS
    'For the nearest axioms and rules that would give the link or value, which of their conditions hold.';

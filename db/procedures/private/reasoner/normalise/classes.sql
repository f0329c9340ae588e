-- The normal form of an inclusion between classes.

CREATE OR REPLACE FUNCTION class_inclusion_rules(p_kb bigint, p_sub jsonb, p_super jsonb) RETURNS rule[]
LANGUAGE plpgsql AS $$
DECLARE
    v_sub jsonb := simplified(p_sub);
    v_super jsonb := simplified(p_super);
BEGIN
    IF keyword(v_super) IS NULL THEN
        RETURN recognise(p_kb, v_sub, class_id(p_kb, v_super));
    END IF;
    RETURN define_when(p_kb, v_sub) || impose(p_kb, concept_for(p_kb, 'when', v_sub), v_super);
END
$$;

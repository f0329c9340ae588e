-- What a user of the release might have built on family.ofn and people.ttl.

CALL add_prefix('ex', 'http://example.org/');
CALL tbox_add.add_class('Customer');
CALL tbox_add.add_c_inclusion_axiom('Customer', 'Person');
CALL abox_add.add_class_fact('Ann', 'Woman');  -- which a file says too
CALL abox_add.add_property_fact('ex:Zoë', 'Dora', 'sibling');
INSERT INTO onto.woman (indiv_id) VALUES (individual('Dora'));

CALL create_kb('Small Shop', 'http://example.org/shop#', unique_names => true, table_budget => 1);
SET ontomind.kb = 'Small Shop';
CALL tbox_add.add_class('Thing on sale'); CALL tbox_add.add_class('Wine');
CALL tbox_add.add_object_property('madeBy'); CALL tbox_add.add_data_property('price', 'xsd:decimal');
CALL tbox_add.add_c_inclusion_axiom(some_of('price'), 'Thing on sale');
CALL tbox_add.add_c_inclusion_axiom('Wine', some_of('madeBy'));
CALL tbox_add.add_axiom('FunctionalObjectProperty(madeBy)');
CALL tbox_add.add_class('Local'); CALL tbox_add.add_class('Beer');
CALL tbox_add.add_c_inclusion_axiom('Beer', not_of('Wine'));
CALL tbox_add.add_axiom('SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty Wine) Local)');
CALL abox_add.add_property_fact('Petrus', 'Moueix', 'madeBy');

CREATE TABLE item (id int PRIMARY KEY, name text, price numeric) PARTITION BY RANGE (id);
CREATE TABLE item_low PARTITION OF item FOR VALUES FROM (0) TO (10);
CREATE TABLE item_high PARTITION OF item DEFAULT;
INSERT INTO item VALUES (1, 'Petrus', 4200), (2, 'Latour', 600.50), (12, 'Latour', NULL);
CALL map_class('Wine', 'item', 'name'); CALL map_property('price', 'item', 'name', 'price');

CREATE SCHEMA report;
CALL abox_qry.create_view('report.made', 'Q(?x, ?p) <- madeBy(?x, _), price(?x, ?p)');
RESET ontomind.kb;
CALL abox_qry.create_view('report.grandchild', 'Q(?x) <- parent(?x, ?y), mother(?y, ?z), Woman(?z)');
CREATE VIEW report.fathers AS SELECT * FROM abox_qry.get_instances(and_of('Man', some_of('child')));

CALL create_kb('empty');
CALL create_kb('damaged'); CALL tbox_add.add_class('Lost', 'damaged'); DROP TABLE damaged.lost;
DROP VIEW damaged.p_inclusion;

CALL grant_right('read', 'reader'); CALL grant_right('write', 'writer'); CALL grant_right('ontology', 'modeller');
CALL grant_right('read', 'writer', kb => 'Small Shop'); CALL grant_right('write', 'reader', kb => 'empty');

CREATE TABLE customer (name text PRIMARY KEY, born int, guardian text, active boolean);
INSERT INTO customer VALUES ('Fay', 1990, 'Ann', true), ('Gus', 2015, 'Fay', true), ('Hal', 1970, NULL, false);
GRANT SELECT, TRIGGER ON customer TO modeller;
GRANT ALL ON customer, item TO shop;
CALL map_class('Customer', 'customer', 'name', 'active');
CALL map_property('age', 'customer', 'name', '2025 - born');

CREATE TABLE pension (person bigint REFERENCES onto.adult ON DELETE CASCADE);
INSERT INTO pension VALUES (individual('Ann')), (individual('Fay'));
CREATE INDEX by_age ON onto.age (as_number);
ALTER TABLE onto.person ADD CONSTRAINT positive CHECK (fact_id > 0);
COMMENT ON TABLE onto.person IS 'Ask Ann before you change this.';
COMMENT ON VIEW onto.class IS 'Read by the nightly report.';
CREATE FUNCTION ontomind.mine() RETURNS int RETURN 1;

CREATE TABLE audit (relation text, operation text);
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    INSERT INTO public.audit VALUES (TG_TABLE_NAME, TG_OP);
    RETURN NULL;
END
$$;
DO $$
DECLARE
    v_table regclass;
BEGIN
    FOR v_table IN SELECT attrelid FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
                   WHERE attname = 'fact_id' AND relkind = 'r' LOOP
        EXECUTE format('CREATE TRIGGER audit AFTER INSERT OR UPDATE OR DELETE ON %s
                        FOR EACH ROW EXECUTE FUNCTION audit()', v_table);
    END LOOP;
END
$$;

-- Expense approval on ordinary tables, by rules. Run it in a database that has OntoMinD:
--
--     psql -d DATABASE -f examples/expenses.sql

SET search_path = public, ontomind;
SET ontomind.explain = off;
CALL create_kb('expenses');
SET ontomind.kb = expenses;

CREATE SCHEMA firm;
CREATE TABLE firm.employee (
    id integer PRIMARY KEY, name text, manager_id integer REFERENCES firm.employee, budget numeric);
CREATE TABLE firm.payment (
    id integer PRIMARY KEY, purpose text, amount numeric,
    made_by integer NOT NULL REFERENCES firm.employee, approved_by integer REFERENCES firm.employee);
INSERT INTO firm.employee VALUES (1, 'Ada', NULL, 20000), (2, 'Ben', 1, 5000), (3, 'Cleo', 2, 4000);

CALL tbox_add.add_class('Large');
CALL tbox_add.add_class('Approved');
CALL tbox_add.add_class('Waiting');
CALL tbox_add.add_object_property('reportsTo');
CALL tbox_add.add_object_property('madeBy');
CALL tbox_add.add_object_property('approvedBy');
CALL tbox_add.add_data_property('amount', 'xsd:decimal');
CALL tbox_add.add_data_property('budget', 'xsd:decimal');
CALL tbox_add.add_data_property('spent', 'xsd:decimal');

-- Each row is an individual, such as payment/1, and the facts follow the rows.
CALL identify('firm.employee');
CALL identify('firm.payment');
CALL map_property('reportsTo', 'firm.employee', object => 'manager_id');
CALL map_property('budget', 'firm.employee', object => 'budget');
CALL map_property('amount', 'firm.payment', object => 'amount');
CALL map_property('madeBy', 'firm.payment', object => 'made_by');
CALL map_property('approvedBy', 'firm.payment', object => 'approved_by');

-- A large payment waits until someone approves it who stands above its maker, at any level.
CALL tbox_add.add_axiom('TransitiveObjectProperty(reportsTo)');
CALL tbox_add.add_rule('Large(?p) <- amount(?p, ?a), ?a > 1000');
CALL tbox_add.add_rule('Approved(?p) <- madeBy(?p, ?e), reportsTo(?e, ?boss), approvedBy(?p, ?boss)');
CALL tbox_add.add_rule('Waiting(?p) <- Large(?p), not Approved(?p)');
CALL tbox_add.add_rule('spent(?e, ?t) <- budget(?e, _), ?t = sum(?a : madeBy(?p, ?e), amount(?p, ?a))');

-- Nobody may approve their own payment, or spend more than their budget.
CALL tbox_add.add_rule('owl:Nothing(?p) <- madeBy(?p, ?e), approvedBy(?p, ?e)');
CALL tbox_add.add_rule('owl:Nothing(?e) <- spent(?e, ?t), budget(?e, ?b), ?t > ?b');

CALL create_key_view('firm.waiting', 'Waiting', 'firm.payment');

-- The laptop waits, and the proof says why. The train ticket is too cheap to.
RESET ontomind.explain;
INSERT INTO firm.payment VALUES
    (1, 'train ticket', 940, 3, NULL), (2, 'laptop', 1800, 3, NULL), (3, 'desks', 2500, 2, 1);
SELECT 'waiting', purpose FROM firm.payment JOIN firm.waiting USING (id);
SELECT conclusion, reason FROM abox_qry.explain_class_fact(name_of('firm.payment', 2), 'Waiting');
SELECT condition, holds, reason FROM abox_qry.why_not(name_of('firm.payment', 1), 'Large');

-- Ada is above Cleo, so her approval ends the wait.
UPDATE firm.payment SET approved_by = 1 WHERE id = 2;

-- Both are refused: Ben approves his own desks, and a chair takes Cleo past her budget.
UPDATE firm.payment SET approved_by = 2 WHERE id = 3;
INSERT INTO firm.payment VALUES (4, 'chair', 1300, 3, 2);

-- A shop's tables, joined to an ontology. Run it in a database that has OntoMinD:
--
--     psql -d DATABASE -f examples/shop.sql

SET search_path = public, onto, ontomind;
SET ontomind.explain = off;

-- The business tables, as they were before there was an ontology. Item 1 and ingredient 1 are different things.
CREATE SCHEMA shop;
CREATE TABLE shop.item (id integer PRIMARY KEY, name text, kind text, price numeric);
CREATE TABLE shop.ingredient (id integer PRIMARY KEY, name text, percent_alcohol numeric);
CREATE TABLE shop.recipe (
    item_id integer REFERENCES shop.item ON DELETE CASCADE, ingredient_id integer REFERENCES shop.ingredient,
    PRIMARY KEY (item_id, ingredient_id));
CREATE TABLE shop.bundle (
    item_id integer REFERENCES shop.item ON DELETE CASCADE, part_id integer REFERENCES shop.item,
    PRIMARY KEY (item_id, part_id));
INSERT INTO shop.item VALUES (1, 'Petrus', 'wine', 4200), (2, 'Muscadet', 'wine', 9.50), (3, 'Gift box', 'hamper', 60);
INSERT INTO shop.ingredient VALUES (1, 'lemon', 0), (2, 'rum', 40);

-- What the shop knows about its goods.
CALL tbox_add.add_class('Wine');
CALL tbox_add.add_class('Alcohol');
CALL tbox_add.add_class('SoftDrink');
CALL tbox_add.add_class('AdultsOnly');
CALL tbox_add.add_class('Luxury');
CALL tbox_add.add_object_property('contains');
CALL tbox_add.add_data_property('price', 'xsd:decimal');
CALL tbox_add.add_c_inclusion_axiom('Wine', 'Alcohol');
CALL tbox_add.add_c_inclusion_axiom('Alcohol', 'AdultsOnly');
CALL tbox_add.add_c_inclusion_axiom(some_of('contains', 'Alcohol'), 'AdultsOnly');
CALL tbox_add.add_c_inclusion_axiom('SoftDrink', not_of('AdultsOnly'));
CALL tbox_add.add_axiom('TransitiveObjectProperty(contains)');
CALL tbox_add.add_axiom('SubClassOf(
    DataSomeValuesFrom(price DatatypeRestriction(xsd:decimal xsd:minInclusive "1000"^^xsd:decimal)) Luxury)');

-- Each row is an individual, such as item/1 or ingredient/1.
CALL identify('shop.item');
CALL identify('shop.ingredient');

-- From here on, the facts follow the rows. With no subject, a fact is about the row itself, and a foreign key names
-- the row that it refers to.
CALL map_class('Wine', 'shop.item', condition => $$kind = 'wine'$$);
CALL map_class('SoftDrink', 'shop.item', condition => $$kind = 'soft drink'$$);
CALL map_class('Alcohol', 'shop.ingredient', condition => 'percent_alcohol > 0');
CALL map_property('price', 'shop.item', object => 'price');
CALL map_property('contains', 'shop.recipe', subject => 'item_id', object => 'ingredient_id');
CALL map_property('contains', 'shop.bundle', subject => 'item_id', object => 'part_id');

-- A key view has the id of each item in a class.
CALL create_key_view('shop.adults_only', 'AdultsOnly', 'shop.item');
CALL create_key_view('shop.luxury', 'Luxury', 'shop.item');

CREATE VIEW shop.shelf AS
SELECT id, i.name, a.id IS NOT NULL AS check_age, l.id IS NOT NULL AS lock_away
FROM shop.item i LEFT JOIN shop.adults_only a USING (id) LEFT JOIN shop.luxury l USING (id);

-- Plain SQL makes the gift box AdultsOnly, by way of the rum in its cake.
RESET ontomind.explain;
INSERT INTO shop.item VALUES (4, 'Rum baba', 'cake', 4), (5, 'Lemonade', 'soft drink', 2);
INSERT INTO shop.bundle VALUES (3, 4);
INSERT INTO shop.recipe VALUES (4, 2), (5, 1);
SELECT * FROM shop.shelf ORDER BY id;
SELECT conclusion, reason FROM abox_qry.explain_class_fact(name_of('shop.item', 3), 'AdultsOnly');

-- Rum in the lemonade is refused, and the error names the rows that clash.
INSERT INTO shop.recipe VALUES (5, 2);

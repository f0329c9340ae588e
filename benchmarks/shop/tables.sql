CREATE TABLE customer (id integer PRIMARY KEY);
CREATE TABLE product (id integer PRIMARY KEY, kind text, stock integer DEFAULT 1000000);
CREATE TABLE purchase (
    id bigserial PRIMARY KEY, customer integer REFERENCES customer, product integer REFERENCES product);
INSERT INTO customer SELECT generate_series(1, 5000);
INSERT INTO product SELECT i, CASE WHEN i % 10 = 0 THEN 'wine' ELSE 'food' END FROM generate_series(1, 200) i;

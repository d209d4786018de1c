CREATE TABLE customer (id integer PRIMARY KEY, country text);
CREATE TABLE orders (id integer PRIMARY KEY, customer integer REFERENCES customer (id));
INSERT INTO customer VALUES (1, 'DE'), (2, 'XX');
INSERT INTO orders VALUES (10, 1), (11, 2), (12, 2);

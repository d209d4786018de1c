-- engine: postgresql
-- delete: DELETE FROM p WHERE at < '2024-01-01 00:00Z'
CREATE TABLE p (at timestamptz);
INSERT INTO p VALUES ('2024-01-01 00:30+01'), ('2024-01-01 00:30+00');

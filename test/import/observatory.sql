-- A database with much that CTS cannot say. The tests load it into Postgres, dump it in several ways, and import those.
CREATE SCHEMA archive;
CREATE TYPE sky AS ENUM ('clear', 'hazy', 'over, cast');
CREATE TYPE archive.sky AS ENUM ('unknown');
CREATE TYPE bearing AS (azimuth real, altitude real);
CREATE DOMAIN percent AS smallint NOT NULL DEFAULT 50 CHECK (VALUE BETWEEN 0 AND 100);
CREATE DOMAIN callsign AS varchar(8) CHECK (VALUE ~ '^[A-Z]+$') CHECK (VALUE <> 'NONE');
CREATE SEQUENCE ticket_number START 1000;

CREATE FUNCTION is_sane(text) RETURNS boolean IMMUTABLE LANGUAGE sql AS $body$ SELECT $1 <> ';'; $body$;
CREATE FUNCTION sign_of(n int) RETURNS int LANGUAGE sql
BEGIN ATOMIC SELECT CASE WHEN n < 0 THEN -1 ELSE 1 END; END;
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RETURN NEW;
END $$;

CREATE TABLE site (
  name varchar(40) NOT NULL CHECK (is_sane(name)),
  id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  sign callsign UNIQUE,
  clear_nights percent,
  horizon bearing,
  usual sky DEFAULT 'clear' CHECK (usual <> 'over, cast'),
  opened date,
  twin_id bigint REFERENCES site DEFERRABLE INITIALLY DEFERRED
);
COMMENT ON TABLE site IS E'Where we watch from.\nSee https://example.org // really';
COMMENT ON COLUMN site.sign IS '42';

CREATE TABLE archive.site (code char(3) PRIMARY KEY, weather archive.sky, note text COLLATE "C");

CREATE TABLE telescope (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  site_id int NOT NULL REFERENCES site ON DELETE CASCADE ON UPDATE CASCADE,
  aperture numeric(6, 2) CHECK (aperture >= 0.5),
  area numeric GENERATED ALWAYS AS (aperture * aperture) STORED,
  filters text[] NOT NULL DEFAULT '{}',
  grid int[],
  seen sky[],
  settings jsonb DEFAULT '{"gain": 1}',
  raw_settings json,
  warm_up interval minute to second DEFAULT '90 seconds',
  firmware bytea,
  drift double precision,
  flags bit(3),
  bought timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX ON telescope (site_id, aperture DESC);
CREATE INDEX telescope_settings ON telescope USING gin (settings);
CREATE UNIQUE INDEX site_name ON site (lower(name));

CREATE TABLE exposure (
  id bigserial,
  taken timestamp NOT NULL,
  telescope_id uuid REFERENCES telescope ON DELETE SET NULL ON UPDATE RESTRICT,
  PRIMARY KEY (id, taken)
) PARTITION BY RANGE (taken);
CREATE TABLE exposure_2023 PARTITION OF exposure FOR VALUES FROM ('2023-01-01') TO ('2024-01-01');
CREATE TABLE exposure_rest (telescope_id uuid, taken timestamp NOT NULL, id bigint NOT NULL);
ALTER TABLE exposure ATTACH PARTITION exposure_rest DEFAULT;

CREATE TABLE remark (
  exposure_id bigint,
  taken timestamp,
  body text,
  FOREIGN KEY (exposure_id, taken) REFERENCES exposure
);
CREATE TABLE ticket (id bigint PRIMARY KEY DEFAULT nextval('ticket_number'), site_id int, cost int);
CREATE TABLE urgent_ticket (pager text NOT NULL UNIQUE) INHERITS (ticket);
CREATE TABLE visit (id serial PRIMARY KEY, at time, "Größe" real);

CREATE VIEW open_site AS SELECT name FROM site;
CREATE MATERIALIZED VIEW site_count AS SELECT count(*) AS n FROM site;
CREATE INDEX ON site_count (n);
CREATE TRIGGER touched BEFORE UPDATE ON site FOR EACH ROW EXECUTE FUNCTION touch();
CREATE RULE keep_visits AS ON DELETE TO visit DO INSTEAD (SELECT 1; SELECT 2);
ALTER TABLE visit ENABLE ROW LEVEL SECURITY;
CREATE POLICY everyone ON visit USING (true);
GRANT SELECT ON site TO PUBLIC;

INSERT INTO site (name, sign, horizon, usual, opened) VALUES
  ('Højby', 'HOJ', '(1.5,2)', NULL, 'infinity'),
  (E'Tab\there, "there"', NULL, NULL, 'hazy', '0044-03-15 BC');
INSERT INTO archive.site VALUES ('ab', 'unknown', E'two\nlines \\N'), ('007', NULL, '');
INSERT INTO telescope (id, site_id, aperture, filters, grid, seen, settings, raw_settings, firmware, drift, flags, bought) VALUES
  ('00000000-0000-4000-8000-000000000001', 1, 1.005, '{red,"a,b","NULL",""," x ","[y]"}', '{{1,2},{3,4}}', '{clear,NULL}',
   '{"a": [1, 2.50]}', '{"b":  1, "b": 2}', '\x00ff', 'NaN', B'101', '2024-03-01 12:00:00.25+02'),
  ('00000000-0000-4000-8000-000000000002', 2, NULL, DEFAULT, ARRAY[7], ARRAY['over, cast']::sky[],
   'null', NULL, 'a\\b\001', 1e-300, NULL, '1999-12-31 23:00:00-05');
INSERT INTO exposure (taken, telescope_id) VALUES
  ('2023-06-01 22:15', '00000000-0000-4000-8000-000000000001'), ('2025-01-01', NULL);
INSERT INTO remark VALUES (1, '2023-06-01 22:15', 'same'), (1, '2023-06-01 22:15', 'same'), (NULL, NULL, NULL);
INSERT INTO ticket (site_id, cost) VALUES (1, 10), (99, -5);
INSERT INTO urgent_ticket (site_id, pager) VALUES (2, '112');
INSERT INTO visit (at, "Größe") VALUES ('24:00', 1.1), ('09:30', NULL);
SELECT setval('visit_id_seq', 40);
ALTER TABLE ticket ADD FOREIGN KEY (site_id) REFERENCES site NOT VALID;
ALTER TABLE ticket ADD CONSTRAINT paid CHECK (cost >= 0) NOT VALID;

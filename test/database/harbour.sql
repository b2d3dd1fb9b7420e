-- Each kind of object that a plain role can make on PostgreSQL 14, with its less common options.
CREATE SCHEMA "Port Office";
COMMENT ON SCHEMA "Port Office" IS 'Paperwork';
CREATE EXTENSION citext;
CREATE EXTENSION btree_gist;

CREATE TYPE flag AS ENUM ('red', 'it''s blue', 'white');
COMMENT ON TYPE flag IS 'Signals';
CREATE TYPE "Port Office".position AS (north numeric(8, 5), label text COLLATE "C");
COMMENT ON COLUMN "Port Office".position.north IS 'Degrees';
CREATE DOMAIN tonnes AS numeric(9, 1) NOT NULL DEFAULT 1 CONSTRAINT positive CHECK (VALUE > 0);
ALTER DOMAIN tonnes ADD CONSTRAINT sane CHECK (VALUE BETWEEN 0 AND 500000 AND VALUE <> 13) NOT VALID;
COMMENT ON CONSTRAINT positive ON DOMAIN tonnes IS 'No balloons';
CREATE TYPE depth_range AS RANGE (subtype = float8, subtype_diff = float8mi);
CREATE COLLATION bytewise (locale = 'C');
CREATE SEQUENCE ticket AS integer START 100 INCREMENT -2 MINVALUE 0 MAXVALUE 100 CYCLE CACHE 5;
COMMENT ON SEQUENCE ticket IS 'Counts down';

CREATE FUNCTION call_sign(name varchar(20), prefix text DEFAULT 'X') RETURNS text IMMUTABLE STRICT PARALLEL SAFE
  RETURN prefix || upper(left(name, 3));
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql VOLATILE SET search_path = public AS $$BEGIN RETURN NEW; END$$;
COMMENT ON FUNCTION stamp IS 'Does nothing';
CREATE FUNCTION heavier(a numeric, b numeric) RETURNS numeric LANGUAGE sql AS 'SELECT greatest(a, b)';
ALTER FUNCTION heavier COST 5;
CREATE AGGREGATE heaviest(numeric) (sfunc = heavier, stype = numeric, initcond = 0, parallel = safe);
CREATE OPERATOR >>> (leftarg = numeric, rightarg = numeric, function = heavier);
CREATE FUNCTION flag_number(flag) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 1';
CREATE CAST (flag AS int) WITH FUNCTION flag_number(flag) AS ASSIGNMENT;
CREATE TEXT SEARCH DICTIONARY plain_words (TEMPLATE = simple, accept = false);
CREATE TEXT SEARCH CONFIGURATION logbook (PARSER = default);
ALTER TEXT SEARCH CONFIGURATION logbook ADD MAPPING FOR word, asciiword WITH plain_words, simple;

CREATE TABLE ship (
  id serial PRIMARY KEY WITH (fillfactor = 80),
  name varchar(40) NOT NULL CHECK (name <> '') UNIQUE,
  kind varchar(10) DEFAULT 'cargo' CHECK (kind IN ('cargo', 'ferry')),
  "Owner's ""mail""" citext,
  flag flag DEFAULT 'it''s blue',
  flags flag[] DEFAULT '{red}',
  weight tonnes,
  draught depth_range,
  moored "Port Office".position,
  sign text COLLATE bytewise GENERATED ALWAYS AS (call_sign(name)) STORED,
  note varchar(9) DEFAULT NULL,
  balance numeric(8, 2) DEFAULT -1,
  papers jsonb DEFAULT '{"b": 1,  "a": []}',
  stay interval day to second(0) DEFAULT '36 hours',
  seen timestamptz(3) NOT NULL DEFAULT now(),
  built date DEFAULT '2001-02-03',
  CONSTRAINT fit CHECK (CASE WHEN kind = 'ferry' THEN weight < 9000 ELSE true END AND balance BETWEEN -5 AND 5e6)
) WITH (fillfactor = 90, toast.autovacuum_enabled = false);
COMMENT ON TABLE ship IS E'Two\nlines';
COMMENT ON COLUMN ship.name IS 'As painted';
COMMENT ON CONSTRAINT fit ON ship IS 'Limits';
COMMENT ON INDEX ship_name_key IS 'Of a key';
ALTER TABLE ship ALTER note SET STORAGE EXTERNAL, ALTER note SET STATISTICS 50, ALTER papers SET COMPRESSION pglz,
  ALTER kind SET (n_distinct = 2), ENABLE ROW LEVEL SECURITY, CLUSTER ON ship_pkey, REPLICA IDENTITY USING INDEX ship_name_key;
CREATE UNIQUE INDEX ship_lower ON ship (lower(name) text_pattern_ops DESC NULLS LAST, built) INCLUDE (weight) WHERE kind = 'cargo';
CREATE INDEX ship_recent ON ship (seen, "Owner's ""mail""") WHERE built > '2000-01-01' AND flag <> 'red';
COMMENT ON INDEX ship_recent IS 'Partial';
CREATE INDEX ship_papers ON ship USING gin (papers jsonb_path_ops) WITH (fastupdate = off);
CREATE INDEX ship_kind ON ship (kind COLLATE "C");
CREATE STATISTICS ship_kinds (dependencies) ON kind, flag FROM ship;
CREATE TRIGGER stamped BEFORE UPDATE OF name OR INSERT ON ship FOR EACH ROW WHEN (NEW.kind <> 'ferry') EXECUTE FUNCTION stamp('a', 1);
ALTER TABLE ship DISABLE TRIGGER stamped;
CREATE CONSTRAINT TRIGGER checked AFTER INSERT ON ship DEFERRABLE FOR EACH ROW EXECUTE FUNCTION stamp();
COMMENT ON TRIGGER checked ON ship IS 'Late';

CREATE TABLE "Port Office".berth (
  id bigint GENERATED ALWAYS AS IDENTITY (START 10 INCREMENT 5),
  ship_id int REFERENCES ship ON DELETE SET NULL,
  ship_name varchar(40),
  during tstzrange,
  ticket int DEFAULT nextval('ticket'),
  PRIMARY KEY (id) INCLUDE (ticket),
  UNIQUE (ship_id, ticket) WITH (fillfactor = 70) DEFERRABLE INITIALLY DEFERRED,
  EXCLUDE USING gist (ship_id WITH =, during WITH &&) WHERE (ticket > 0)
);
ALTER TABLE "Port Office".berth ADD FOREIGN KEY (ship_name) REFERENCES ship (name) MATCH FULL ON UPDATE CASCADE DEFERRABLE NOT VALID;
ALTER TABLE "Port Office".berth ADD CHECK (ticket < 1000) NO INHERIT NOT VALID;
CREATE POLICY moored ON ship AS RESTRICTIVE FOR UPDATE
  USING (EXISTS (SELECT 1 FROM "Port Office".berth b WHERE b.ship_id = ship.id)) WITH CHECK (kind LIKE 'c%');

CREATE TABLE tide (at timestamptz NOT NULL, gauge text NOT NULL, level real CHECK (level > -20), ship_id int REFERENCES ship, PRIMARY KEY (at, gauge))
  PARTITION BY RANGE (at);
CREATE TABLE tide_old PARTITION OF tide FOR VALUES FROM (MINVALUE) TO ('2020-01-01');
CREATE TABLE tide_new PARTITION OF tide (level DEFAULT 0) FOR VALUES FROM ('2020-01-01') TO (MAXVALUE) PARTITION BY HASH (gauge);
CREATE TABLE tide_new_0 PARTITION OF tide_new FOR VALUES WITH (MODULUS 1, REMAINDER 0);
CREATE INDEX tide_level ON tide (level);
ALTER INDEX tide_old_level_idx RENAME TO odd_name;
CREATE TRIGGER gauged BEFORE INSERT ON tide FOR EACH ROW EXECUTE FUNCTION stamp();
ALTER TABLE tide_old DISABLE TRIGGER gauged;
CREATE TABLE gauge (name varchar(9)) PARTITION BY LIST (lower(name));

CREATE UNLOGGED TABLE signal (text text NOT NULL DEFAULT 'hi', CHECK (length(text) < 99));
CREATE UNLOGGED TABLE mayday (souls smallint) INHERITS (signal);
ALTER TABLE ONLY mayday ALTER text SET DEFAULT 'help';
CREATE TABLE buoy OF "Port Office".position;
CREATE TABLE nothing ();
CREATE RULE keep AS ON DELETE TO signal WHERE OLD.text = 'hi' DO INSTEAD NOTHING;

CREATE VIEW ferry WITH (security_barrier) AS SELECT id, name, kind FROM ship WHERE kind IN ('ferry') WITH LOCAL CHECK OPTION;
ALTER VIEW ferry ALTER kind SET DEFAULT 'ferry';
COMMENT ON VIEW ferry IS 'Only ferries';
COMMENT ON COLUMN ferry.name IS 'Of a view';
CREATE VIEW all_ferries AS SELECT * FROM ferry UNION ALL SELECT 0, 'none', NULL;
CREATE TRIGGER instead INSTEAD OF INSERT ON all_ferries FOR EACH ROW EXECUTE FUNCTION stamp();
CREATE MATERIALIZED VIEW fleet (kind, most) WITH (fillfactor = 50) AS SELECT kind, heaviest(weight) FROM ship GROUP BY 1;
CREATE UNIQUE INDEX fleet_kind ON fleet (kind) WHERE kind <> 'x';
CREATE PROCEDURE scrap(which int) BEGIN ATOMIC DELETE FROM ship WHERE id = which; END;
CREATE PUBLICATION arrivals FOR TABLE ship WITH (publish = 'insert');

// Each kind of object that the catalog keeps as a statement. A query gives an object's system table, its oid and its name,
// and then the statement that makes it with those that follow, as pg_dump would write them.
import { AFTER_INDEX } from './parts';
import { optionList, since, type Selection } from './query';
import { COLUMN_ACTIONS, LINKS } from './tables';
import { collateClause, columnComments } from './types';

export type KindQuery = (selection: Selection) => string;

/** With its namespace, even if that is temporary. */
const qualified = (namespace: string, name: string): string => `format('%s.%I', ${namespace}::regnamespace, ${name})`;
const RELATION = qualified('c.relnamespace', 'c.relname');
const foreignOptions = (options: string): string => `' OPTIONS (' || ${optionList(options, '%I %L')} || ')'`;
const QUERY = `rtrim(pg_get_viewdef(c.oid), ';')`;

const switched = (state: string): string =>
  `CASE ${state} WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' WHEN 'A' THEN 'ENABLE ALWAYS' END`;

const columnStatements = (altering: string, actions: string): string => `ARRAY(
  SELECT format('${altering} %s ALTER COLUMN %I ', ${RELATION}, attname) || action
  FROM pg_attribute a JOIN pg_type t ON t.oid = atttypid, unnest(${actions}) action
  WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum)`;

export const views: KindQuery = ({ has }) => `
  SELECT c.tableoid, c.oid, relname,
    concat('CREATE VIEW ', ${RELATION},
      ' WITH (' || ${optionList(`array_remove(array_remove(reloptions, 'check_option=local'), 'check_option=cascaded')`)} || ')',
      E' AS\\n', ${QUERY},
      CASE WHEN 'check_option=local' = ANY (reloptions) THEN E'\\n  WITH LOCAL CHECK OPTION'
        WHEN 'check_option=cascaded' = ANY (reloptions) THEN E'\\n  WITH CASCADED CHECK OPTION' END)
    || ARRAY(SELECT format('ALTER VIEW %s ALTER COLUMN %I SET DEFAULT %s', ${RELATION}, attname, pg_get_expr(adbin, adrelid))
      FROM pg_attrdef JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum) WHERE adrelid = c.oid ORDER BY adnum)
    || ${columnComments('c.oid')}
  FROM pg_class c WHERE relkind = 'v' AND ${has('c.oid', 'relnamespace')}`;

const materializedViews: KindQuery = ({ has }) => `
  SELECT c.tableoid, c.oid, relname,
    concat('CREATE MATERIALIZED VIEW ', ${RELATION}, (SELECT format(' USING %I', amname) FROM pg_am WHERE oid = relam AND amname <> 'heap'),
      ' WITH (' || ${optionList('reloptions')} || ')', (SELECT format(' TABLESPACE %I', spcname) FROM pg_tablespace WHERE oid = reltablespace),
      E' AS\\n', ${QUERY}, CASE WHEN NOT relispopulated THEN E'\\n  WITH NO DATA' END)
    || ${columnStatements('ALTER TABLE ONLY', COLUMN_ACTIONS)} || ${columnComments('c.oid')}
  FROM pg_class c WHERE relkind = 'm' AND ${has('c.oid', 'relnamespace')}`;

/** Those of materialized views, and of the temporary tables that stand in for them. */
export const otherIndexes: KindQuery = ({ has }) => `
  SELECT x.tableoid, x.oid, x.relname, pg_get_indexdef(x.oid) || (${AFTER_INDEX})
  FROM pg_index JOIN pg_class x ON x.oid = indexrelid JOIN pg_class c ON c.oid = indrelid
  WHERE (c.relkind = 'm' OR c.relpersistence = 't') AND indisvalid AND ${has('c.oid', 'c.relnamespace')}`;

export const foreignTables: KindQuery = ({ has }) => `
  SELECT c.tableoid, c.oid, relname,
    concat('CREATE FOREIGN TABLE ', ${RELATION}, E' (\\n    ', array_to_string(
      ARRAY(SELECT concat(quote_ident(attname), ' ', format_type(atttypid, atttypmod),
          CASE attgenerated WHEN '' THEN ' DEFAULT ' || pg_get_expr(adbin, adrelid)
            ELSE format(' GENERATED ALWAYS AS (%s)%s', pg_get_expr(adbin, adrelid), CASE attgenerated WHEN 's' THEN ' STORED' END) END,
          CASE WHEN attnotnull THEN ' NOT NULL' END, ${collateClause('attcollation', 'atttypid')})
        FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
        WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum)
      || ARRAY(SELECT format('CONSTRAINT %I %s', conname, pg_get_constraintdef(oid)) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c' ORDER BY conname),
      E',\\n    '), E'\\n)\\nSERVER ', quote_ident(srvname), ${foreignOptions('ftoptions')})
    || ${columnStatements('ALTER FOREIGN TABLE ONLY', `${COLUMN_ACTIONS} || ltrim(${foreignOptions('attfdwoptions')})`)}
    || ${LINKS} || ${columnComments('c.oid')}
  FROM pg_foreign_table JOIN pg_class c ON c.oid = ftrelid JOIN pg_foreign_server s ON s.oid = ftserver WHERE ${has('c.oid', 'relnamespace')}`;

/** A range type makes its own constructors. */
export const routines: KindQuery = ({ has }) => `
  SELECT p.tableoid, p.oid, proname, ARRAY[rtrim(pg_get_functiondef(p.oid), E'\\n')] FROM pg_proc p
  WHERE prokind <> 'a' AND ${has('p.oid', 'pronamespace')}
    AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (p.tableoid, p.oid, 'i'))`;

/** `, NAME = function`, or NULL if there is none. */
const calling = (name: string, oid: string): string => `', ${name} = ' || nullif(${oid}::oid, 0)::regproc`;
const flag = (name: string, condition: string): string => `CASE WHEN ${condition} THEN ', ${name}' END`;
const modify = (name: string, column: string): string =>
  `', ${name} = ' || CASE nullif(${column}, CASE aggkind WHEN 'n' THEN 'r' ELSE 'w' END::"char")
    WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' WHEN 'w' THEN 'READ_WRITE' END`;
const operator = (name: string, oid: string): string =>
  `(SELECT format(', ${name} = OPERATOR(%s.%s)', other.oprnamespace::regnamespace, other.oprname) FROM pg_operator other WHERE other.oid = ${oid})`;

export const aggregates: KindQuery = ({ has }) => `
  SELECT p.tableoid, p.oid, proname, ARRAY[concat('CREATE AGGREGATE ', ${qualified('pronamespace', 'proname')},
    '(', coalesce(nullif(pg_get_function_arguments(p.oid), ''), '*'), ') (SFUNC = ', aggtransfn, ', STYPE = ', aggtranstype::regtype,
    ', SSPACE = ' || nullif(aggtransspace, 0), ', INITCOND = ' || quote_literal(agginitval), ${calling('FINALFUNC', 'aggfinalfn')},
    ${flag('FINALFUNC_EXTRA', 'aggfinalextra')}, ${modify('FINALFUNC_MODIFY', 'aggfinalmodify')}, ${calling('COMBINEFUNC', 'aggcombinefn')},
    ${calling('SERIALFUNC', 'aggserialfn')}, ${calling('DESERIALFUNC', 'aggdeserialfn')}, ${calling('MSFUNC', 'aggmtransfn')},
    ${calling('MINVFUNC', 'aggminvtransfn')}, ', MSTYPE = ' || nullif(aggmtranstype, 0)::regtype, ', MSSPACE = ' || nullif(aggmtransspace, 0),
    ', MINITCOND = ' || quote_literal(aggminitval), ${calling('MFINALFUNC', 'aggmfinalfn')}, ${flag('MFINALFUNC_EXTRA', 'aggmfinalextra')},
    ${modify('MFINALFUNC_MODIFY', 'aggmfinalmodify')}, ${operator('SORTOP', 'aggsortop')}, ${flag('HYPOTHETICAL', `aggkind = 'h'`)},
    ', PARALLEL = ' || CASE proparallel WHEN 's' THEN 'safe' WHEN 'r' THEN 'restricted' END, ')')]
  FROM pg_aggregate JOIN pg_proc p ON p.oid = aggfnoid WHERE ${has('p.oid', 'pronamespace')}`;

export const operators: KindQuery = ({ has }) => `
  SELECT o.tableoid, o.oid, oprname, ARRAY[concat('CREATE OPERATOR ', oprnamespace::regnamespace, '.', oprname, ' (FUNCTION = ', oprcode,
    ', LEFTARG = ' || nullif(oprleft, 0)::regtype, ', RIGHTARG = ' || nullif(oprright, 0)::regtype,
    ${operator('COMMUTATOR', 'o.oprcom')}, ${operator('NEGATOR', 'o.oprnegate')}, ${flag('MERGES', 'oprcanmerge')}, ${flag('HASHES', 'oprcanhash')},
    ${calling('RESTRICT', 'oprrest')}, ${calling('JOIN', 'oprjoin')}, ')')]
  FROM pg_operator o WHERE oprcode::oid <> 0 AND ${has('o.oid', 'oprnamespace')}`;

const casts: KindQuery = ({ has }) => `
  SELECT k.tableoid, k.oid, '', ARRAY[format('CREATE CAST (%s AS %s) %s%s', castsource::regtype, casttarget::regtype,
    CASE castmethod WHEN 'b' THEN 'WITHOUT FUNCTION' WHEN 'i' THEN 'WITH INOUT' ELSE 'WITH FUNCTION ' || castfunc::regprocedure END,
    CASE castcontext WHEN 'a' THEN ' AS ASSIGNMENT' WHEN 'i' THEN ' AS IMPLICIT' END)]
  FROM pg_cast k WHERE ${has('k.oid')} AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (k.tableoid, k.oid, 'i'))`;

/** A partition has copies of its parent's triggers, which can only be switched. */
export const triggers: KindQuery = ({ has }) => `
  SELECT g.tableoid, g.oid, g.tgname, ARRAY[CASE g.tgparentid WHEN 0 THEN pg_get_triggerdef(g.oid) END,
    format('ALTER TABLE %s ', ${RELATION}) || coalesce(${switched('g.tgenabled')}, CASE WHEN g.tgparentid <> 0 THEN 'ENABLE' END) || format(' TRIGGER %I', g.tgname)]
  FROM pg_trigger g JOIN pg_class c ON c.oid = g.tgrelid
  WHERE CASE g.tgparentid WHEN 0 THEN NOT g.tgisinternal
      ELSE g.tgconstraint = 0 AND g.tgenabled <> (SELECT tgenabled FROM pg_trigger WHERE oid = g.tgparentid) END
    AND ${has('c.oid', 'relnamespace')} AND ${has('g.oid')}`;

export const rules: KindQuery = ({ has }) => `
  SELECT r.tableoid, r.oid, rulename, ARRAY[rtrim(pg_get_ruledef(r.oid), ';'),
    format('ALTER TABLE %s ', ${RELATION}) || ${switched('ev_enabled')} || format(' RULE %I', rulename)]
  FROM pg_rewrite r JOIN pg_class c ON c.oid = ev_class WHERE ev_type <> '1' AND ${has('c.oid', 'relnamespace')}`;

export const policies: KindQuery = ({ has }) => `
  SELECT p.tableoid, p.oid, polname, ARRAY[concat(format('CREATE POLICY %I ON %s', polname, ${RELATION}),
    CASE WHEN NOT polpermissive THEN ' AS RESTRICTIVE' END,
    ' FOR ' || CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
    ' TO ' || (SELECT string_agg(quote_ident(rolname), ', ' ORDER BY rolname) FROM pg_roles WHERE oid = ANY (polroles)),
    ' USING (' || pg_get_expr(polqual, polrelid) || ')', ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid) || ')')]
  FROM pg_policy p JOIN pg_class c ON c.oid = polrelid WHERE ${has('c.oid', 'relnamespace')}`;

export const statistics: KindQuery = ({ has }) => `
  SELECT s.tableoid, s.oid, stxname, ARRAY[pg_get_statisticsobjdef(s.oid),
    CASE WHEN stxstattarget >= 0 THEN format('ALTER STATISTICS %s SET STATISTICS %s', ${qualified('stxnamespace', 'stxname')}, stxstattarget) END]
  FROM pg_statistic_ext s WHERE ${has('s.oid', 'stxnamespace')}`;

export const rangeTypes: KindQuery = ({ has }) => `
  SELECT t.tableoid, t.oid, t.typname, ARRAY[concat('CREATE TYPE ', ${qualified('t.typnamespace', 't.typname')}, ' AS RANGE (subtype = ', rngsubtype::regtype,
    ', multirange_type_name = ', ${qualified('m.typnamespace', 'm.typname')},
    (SELECT ', subtype_opclass = ' || ${qualified('opcnamespace', 'opcname')} FROM pg_opclass WHERE oid = rngsubopc AND NOT opcdefault),
    (SELECT ', collation = ' || nullif(rngcollation, typcollation)::regcollation FROM pg_type WHERE oid = rngsubtype),
    ${calling('canonical', 'rngcanonical')}, ${calling('subtype_diff', 'rngsubdiff')}, ')')]
  FROM pg_range JOIN pg_type t ON t.oid = rngtypid JOIN pg_type m ON m.oid = rngmultitypid WHERE ${has('t.oid', 't.typnamespace')}`;

export const collations: KindQuery = (selection) => `
  SELECT k.tableoid, k.oid, collname, ARRAY[concat('CREATE COLLATION ', ${qualified('collnamespace', 'collname')}, ' (provider = ',
    CASE collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END, ${flag('deterministic = false', 'NOT collisdeterministic')},
    CASE WHEN collcollate <> collctype THEN format(', lc_collate = %L, lc_ctype = %L', collcollate, collctype)
      ELSE format(', locale = %L', coalesce(${since(selection, 17, 'colllocale', since(selection, 15, 'colliculocale'))}, collcollate)) END,
    ', rules = ' || quote_literal(${since(selection, 16, 'collicurules')}), ')')]
  FROM pg_collation k WHERE ${selection.has('k.oid', 'collnamespace')}`;

export const dictionaries: KindQuery = ({ has }) => `
  SELECT d.tableoid, d.oid, dictname, ARRAY[concat('CREATE TEXT SEARCH DICTIONARY ', ${qualified('dictnamespace', 'dictname')},
    ' (TEMPLATE = ', ${qualified('tmplnamespace', 'tmplname')}, ', ' || dictinitoption, ')')]
  FROM pg_ts_dict d JOIN pg_ts_template t ON t.oid = dicttemplate WHERE ${has('d.oid', 'dictnamespace')}`;

export const configurations: KindQuery = ({ has }) => `
  SELECT f.tableoid, f.oid, cfgname,
    format('CREATE TEXT SEARCH CONFIGURATION %s (PARSER = %s)', ${qualified('cfgnamespace', 'cfgname')}, ${qualified('prsnamespace', 'prsname')})
    || ARRAY(SELECT format('ALTER TEXT SEARCH CONFIGURATION %s ADD MAPPING FOR %I WITH %s', ${qualified('cfgnamespace', 'cfgname')}, alias,
        string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno))
      FROM pg_ts_config_map JOIN ts_token_type(cfgparser) ON tokid = maptokentype WHERE mapcfg = f.oid GROUP BY tokid, alias ORDER BY tokid)
  FROM pg_ts_config f JOIN pg_ts_parser p ON p.oid = cfgparser WHERE ${has('f.oid', 'cfgnamespace')}`;

export const eventTriggers: KindQuery = ({ has }) => `
  SELECT e.tableoid, e.oid, evtname, ARRAY[concat(format('CREATE EVENT TRIGGER %I ON %I', evtname, evtevent),
      ' WHEN TAG IN (' || (SELECT string_agg(quote_literal(tag), ', ') FROM unnest(evttags) tag) || ')', ' EXECUTE FUNCTION ', evtfoid::regproc, '()'),
    format('ALTER EVENT TRIGGER %I ', evtname) || ${switched('evtenabled')}]
  FROM pg_event_trigger e WHERE ${has('e.oid')}`;

/** The parser does not know the clauses of version 19 for sequences and exceptions. */
const isNewPublication = (selection: Selection): string =>
  since(
    selection,
    19,
    '(puballsequences OR EXISTS (SELECT FROM pg_publication_rel WHERE prpubid = p.oid AND prexcept))',
    'false',
  );

export const publications: KindQuery = (selection) => `
  SELECT p.tableoid, p.oid, pubname,
    concat('CREATE PUBLICATION ', quote_ident(pubname), CASE WHEN puballtables THEN ' FOR ALL TABLES' END,
      format(' WITH (publish = %L', concat_ws(', ', CASE WHEN pubinsert THEN 'insert' END, CASE WHEN pubupdate THEN 'update' END,
        CASE WHEN pubdelete THEN 'delete' END, CASE WHEN pubtruncate THEN 'truncate' END)),
      ${flag('publish_via_partition_root = true', 'pubviaroot')}, ${flag('publish_generated_columns = stored', since(selection, 18, `pubgencols = 's'`))}, ')')
    || ARRAY(SELECT concat(format('ALTER PUBLICATION %I ADD TABLE ONLY %s', pubname, prrelid::regclass), ${since(
      selection,
      15,
      `' (' || (SELECT string_agg(quote_ident(attname), ', ' ORDER BY attnum) FROM pg_attribute WHERE attrelid = prrelid AND attnum = ANY (prattrs)) || ')',
        ' WHERE (' || pg_get_expr(prqual, prrelid) || ')'`,
    )}) FROM pg_publication_rel WHERE prpubid = p.oid AND NOT puballtables ORDER BY 1)
    ${since(selection, 15, `|| ARRAY(SELECT format('ALTER PUBLICATION %I ADD TABLES IN SCHEMA %s', pubname, pnnspid::regnamespace) FROM pg_publication_namespace WHERE pnpubid = p.oid ORDER BY 1)`, '')}
  FROM pg_publication p WHERE NOT ${isNewPublication(selection)} AND ${selection.has('p.oid')}`;

const wrappers: KindQuery = ({ has }) => `
  SELECT w.tableoid, w.oid, fdwname, ARRAY[concat('CREATE FOREIGN DATA WRAPPER ', quote_ident(fdwname), ' HANDLER ' || nullif(fdwhandler, 0)::regproc,
    ' VALIDATOR ' || nullif(fdwvalidator, 0)::regproc, ${foreignOptions('fdwoptions')})]
  FROM pg_foreign_data_wrapper w WHERE ${has('w.oid')}`;

const HAS_PASSWORD = `coalesce(srvoptions::text ~* 'password|pwd', false)`;

export const servers: KindQuery = ({ has }) => `
  SELECT s.tableoid, s.oid, srvname, ARRAY[concat('CREATE SERVER ', quote_ident(srvname), ' TYPE ' || quote_literal(srvtype),
    ' VERSION ' || quote_literal(srvversion), ' FOREIGN DATA WRAPPER ', quote_ident(fdwname), ${foreignOptions('srvoptions')})]
  FROM pg_foreign_server s JOIN pg_foreign_data_wrapper w ON w.oid = srvfdw WHERE NOT ${HAS_PASSWORD} AND ${has('s.oid')}`;

const MATERIALIZED = "pg_class WHERE relkind = 'm'";

/**
 * Each kind with the source that tells whether a database has any. Views are apart, since there can be too many for one
 * query. What is on another object comes after that.
 */
export const KINDS: readonly (readonly [source: string, query: KindQuery])[] = [
  ['pg_collation', collations],
  ["pg_type WHERE typtype = 'r'", rangeTypes],
  ['pg_proc', routines],
  ["pg_proc WHERE prokind = 'a'", aggregates],
  ['pg_operator', operators],
  ['pg_cast', casts],
  ['pg_ts_dict', dictionaries],
  ['pg_ts_config', configurations],
  ['pg_foreign_data_wrapper', wrappers],
  ['pg_foreign_server', servers],
  ['pg_foreign_server', foreignTables],
  [MATERIALIZED, materializedViews],
  [MATERIALIZED, otherIndexes],
  ['pg_statistic_ext', statistics],
  ["pg_rewrite WHERE ev_type <> '1'", rules],
  ['pg_trigger WHERE NOT tgisinternal', triggers],
  ['pg_policy', policies],
  ['pg_publication', publications],
  ['pg_event_trigger', eventTriggers],
];

/** The kinds that no query above reads. */
export const UNREAD: readonly (readonly [source: string, namespace?: string])[] = [
  ["pg_type WHERE typtype IN ('b', 'p') AND typcategory <> 'A'", 'typnamespace'],
  ['pg_opclass', 'opcnamespace'],
  ['pg_opfamily', 'opfnamespace'],
  ['pg_conversion', 'connamespace'],
  ['pg_ts_parser', 'prsnamespace'],
  ['pg_ts_template', 'tmplnamespace'],
  ['pg_language'],
  ['pg_am'],
  ['pg_transform'],
  [`pg_foreign_server WHERE ${HAS_PASSWORD}`],
  ["pg_class WHERE relkind NOT IN ('r', 'p', 'i', 'I', 'S', 't', 'v', 'm', 'c', 'f')", 'relnamespace'],
];

/** Names each object of those kinds. User mappings, subscriptions and some servers hold passwords. */
export function unreadQuery(selection: Selection, present: readonly string[]): string {
  const { has } = selection;
  return [
    `SELECT 'pg_publication' AS catalog, oid, 'publication' AS kind, pubname::text AS name FROM pg_publication p WHERE ${isNewPublication(selection)}`,
    ...UNREAD.filter(([source]) => present.includes(source)).map(
      ([source, namespace]) => `SELECT catalog::regclass::text, oid, o.type, o.identity
        FROM (SELECT tableoid AS catalog, * FROM ${source}) t, pg_identify_object(catalog, oid, 0) o WHERE ${has('oid', namespace)}`,
    ),
    `SELECT 'pg_user_mapping', umid, 'user mapping', format('%s on %s', usename, srvname) FROM pg_user_mappings`,
    `SELECT 'pg_subscription', 0, 'subscription', subname FROM pg_subscription WHERE subdbid = (SELECT oid FROM pg_database WHERE datname = current_database())`,
    `SELECT 'pg_seclabel', objoid, 'security label of', pg_describe_object(classoid, objoid, objsubid) FROM pg_seclabel WHERE ${has('objoid')}`,
  ].join(' UNION ALL ');
}

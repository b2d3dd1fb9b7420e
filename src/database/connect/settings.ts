import { closest } from '../../schema/suggest';
import { show } from '../../syntax/problem';
import { ConnectionError } from '../errors';
import { serviceSettings, type Environment } from './files';
import { readUrl } from './url';

/** libpq's keywords, each with the variable that gives its default. */
const VARIABLES = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  passfile: 'PGPASSFILE',
  service: 'PGSERVICE',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  channel_binding: 'PGCHANNELBINDING',
  require_auth: 'PGREQUIREAUTH',
  requirepeer: 'PGREQUIREPEER',
  gssencmode: 'PGGSSENCMODE',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslpassword: '',
  sslcrl: 'PGSSLCRL',
  sslcrldir: 'PGSSLCRLDIR',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
} as const;

type Keyword = keyof typeof VARIABLES;
export type Settings = Partial<Record<Keyword, string>>;

const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];

/** An empty list refuses the keyword: it asks for a protection that the driver cannot give. */
const CHOICES: Partial<Record<Keyword, readonly string[]>> = {
  sslmode: ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'],
  sslnegotiation: ['postgres', 'direct'],
  channel_binding: ['disable', 'prefer', 'require'],
  target_session_attrs: ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'],
  gssencmode: ['disable', 'prefer'],
  ssl_min_protocol_version: TLS_VERSIONS,
  ssl_max_protocol_version: TLS_VERSIONS,
  require_auth: [],
  requirepeer: [],
  sslcrldir: [],
};

/** These only tune libpq or an application's pool, with which the url is often shared. */
const IGNORED =
  /^(keepalives\w*|tcp_user_timeout|client_encoding|fallback_application_name|load_balance_hosts|sslsni|sslcompression|pgbouncer|connection_limit|pool_timeout|socket_timeout|statement_cache_size|uselibpqcompat|supa)$/;

const isKeyword = (key: string): key is Keyword => Object.hasOwn(VARIABLES, key);

/** As for psql, the url comes first, then the service that it names, then the environment. */
export function settingsOf(url: string, environment: Environment): Settings {
  const given = readUrl(url);
  const service = given.get('service') ?? environment['PGSERVICE'];
  const settings: Settings = {};
  for (const [key, variable] of Object.entries(VARIABLES)) set(settings, key, environment[variable]);
  for (const [key, value] of [...(service ? serviceSettings(service, environment) : []), ...given])
    set(settings, key, value);
  for (const [key, value] of Object.entries(settings)) checkChoice(key as Keyword, value);
  if (settings.sslrootcert === 'system' && (settings.sslmode ??= 'verify-full') !== 'verify-full')
    throw new ConnectionError('sslrootcert=system needs sslmode=verify-full.');
  if (settings.sslnegotiation === 'direct' && !/^(require|verify)/.test(settings.sslmode ?? ''))
    throw new ConnectionError('sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.');
  if (!/^-?\d+$/.test(settings.connect_timeout ?? '0'))
    throw new ConnectionError('connect_timeout must be a whole number of seconds.');
  return settings;
}

function set(settings: Settings, key: string, value: string | undefined): void {
  if (!value || IGNORED.test(key) || (key === 'schema' && value === 'public')) return;
  if ((key === 'ssl' && value === 'true') || (key === 'sslmode' && value === 'no-verify')) settings.sslmode = 'require';
  else if (isKeyword(key)) settings[key] = value;
  else if (key === 'schema')
    throw new ConnectionError('The url names a schema. Remove that, and set the namespace with schema@ in the file.');
  else {
    const meant = closest(key, Object.keys(VARIABLES));
    throw new ConnectionError(
      `There is no connection setting ${show(key)}.${meant ? ` Did you mean ${show(meant)}?` : ''}`,
    );
  }
}

function checkChoice(key: Keyword, value: string): void {
  const choices = CHOICES[key];
  if (!choices || choices.includes(value)) return;
  const name = `${key} (or ${VARIABLES[key]})`;
  throw new ConnectionError(
    choices.length === 0 ? `${name} is not supported.` : `${name} must be one of: ${choices.join(', ')}.`,
  );
}

import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { passwordFromFile } from '../../src/database/connect/files';
import { serversOf } from '../../src/database/connect/servers';
import { settingsOf } from '../../src/database/connect/settings';
import { hidePassword } from '../../src/database/secrets';
import { cts, folderWith } from '../support/cli';

test.each([
  ['postgres://', {}],
  [
    'postgresql://ann:a%2Fb@db:6000/my%20shop',
    { user: 'ann', password: 'a/b', host: 'db', port: '6000', dbname: 'my shop' },
  ],
  ['postgres://ann:p@s?s#:@db', { user: 'ann', password: 'p@s?s#:', host: 'db' }],
  ['postgres://ann@/shop?host=/run/pg', { user: 'ann', host: '/run/pg', dbname: 'shop' }],
  ['postgres://%2Frun%2Fpg/shop', { host: '/run/pg', dbname: 'shop' }],
  ['postgres://db?user=ann@corp', { host: 'db', user: 'ann@corp' }],
  ['postgres://[::1]:1,db:2', { host: '::1,db', port: '1,2' }],
  ['postgres://?ssl=true&schema=public&connection_limit=1', { sslmode: 'require' }],
  ['postgres://?sslrootcert=system', { sslrootcert: 'system', sslmode: 'verify-full' }],
])('reads %s', (url, settings) => expect(settingsOf(url, {})).toEqual(settings));

test('the url wins over its service, and that over the environment', () => {
  const HOME = folderWith({ '.pg_service.conf': '[a]\nuser=no\n[shop]\n# note\nhost=served\nport=2\n[z]\nuser=no' });
  const environment = { HOME, PGSERVICEFILE: join(HOME, '.pg_service.conf'), PGHOST: 'e', PGPORT: '3', PGUSER: 'e' };
  expect(settingsOf('postgres://:1?service=shop', environment)).toMatchObject({ host: 'served', port: '1', user: 'e' });
  expect(() => settingsOf('postgres://?service=gone', environment)).toThrow('There is no service "gone"');
});

test('several hosts share one port, or have one each', () => {
  expect(serversOf({ host: 'a,b', port: '7' }).map(({ port }) => port)).toEqual([7, 7]);
  expect(serversOf({ host: 'a', hostaddr: '::1', port: '7' })).toEqual([{ host: 'a', address: '::1', port: 7 }]);
  expect(() => serversOf({ host: 'a,b,c', port: '1,2' })).toThrow('as many ports');
});

test.each([
  ['postgres://ann:sec/ret@db/shop', 'write / as %2F'],
  ['postgres://ann:12/secret@db/shop', 'write / as %2F'],
  ['postgres://ann:12/x?secret=1@db/shop', 'write / as %2F'],
  ['postgres://ann:secret%@db/shop', '% as %25'],
  ['postgres://ann:secret', 'not of the form'],
  ['postgres://ann:secret@db?sslmod=require', 'Did you mean "sslmode"?'],
  ['postgres://ann:secret@db?sslmode=on', 'must be one of'],
  ['postgres://ann:secret@db?require_auth=md5', 'not supported'],
  ['postgres://ann:secret@db?schema=app', 'schema@'],
  ['host=db password=secret', 'starts with postgres://'],
])('refuses %s without repeating the password', (url, message) => {
  expect(() => settingsOf(url, {})).toThrow(message);
  expect(() => settingsOf(url, {})).not.toThrow(/sec|ret\b/);
});

test('the first matching line of a password file counts', () => {
  const path = join(
    folderWith({ pass: '#*:*:*:*:no\ndb:1:*:bob:no\r\ndb:*:sh\\:op:ann:a\\:b\\\\\r\n*:*:*:ann:late' }),
    'pass',
  );
  chmodSync(path, 0o600);
  expect(passwordFromFile(path, ['db', '1', 'sh:op', 'ann'])).toBe('a:b\\');
  expect(() => passwordFromFile(path, ['db', '2', 'shop', 'bob'])).toThrow('needs a password');
});

test.each([
  ['postgres://ann:s/e c@ret@db:1/shop', 'postgres://ann:***@db:1/shop'],
  ['postgres:/ann:secret@db', 'postgres:/ann:***@db'],
  ['ann:secret@db/shop', 'ann:***@db/shop'],
  ['postgres://db/shop?password=se&cret', 'postgres://db/shop?password=***'],
  ['postgres://ann@db:1/shop', 'postgres://ann@db:1/shop'],
  ['C:\\work\\@app\\schema.cts', 'C:\\work\\@app\\schema.cts'],
])('shows %s as %s', (argument, shown) => expect(hidePassword(argument)).toBe(shown));

test('a url in the wrong place is not repeated with its password', () => {
  const url = `postgress://ann:${'secret'.repeat(30)}@db/shop`;
  for (const args of [[url], ['compile', url], ['diff', url, url], ['compile', '-', `--to=${url}`]]) {
    const { status, stderr } = cts(args, { cwd: folderWith(), input: '' });
    expect([status, stderr]).toEqual([2, expect.stringContaining('ann:***@db')]);
    expect(stderr).not.toContain('secret');
  }
});

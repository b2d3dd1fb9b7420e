import { expect, test } from 'vitest';
import { packages } from '../package-lock.json';

test('npm 10, which ignores allowScripts, is told of no install script', () => {
  const marked = Object.entries(packages).filter(([path, entry]) => path !== '' && 'hasInstallScript' in entry);
  expect(
    marked.map(([path]) => path),
    'Remove "hasInstallScript" from these in package-lock.json, and deny them in the allowScripts of package.json',
  ).toEqual([]);
});

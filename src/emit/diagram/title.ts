import type { Table } from '../../schema/model';

export function titleOf({ name, namespace, external }: Table): string {
  return (namespace === undefined ? name : `${namespace}.${name}`) + (external ? ' (external)' : '');
}

import type { Report } from '../../emit/target';
import { show } from '../../syntax/problem';
import type { Changes } from '../changes/model';
import { recreatedObjects } from '../changes/objects';
import { showObject } from '../review/wording';
import { subjectOf } from '../schemas/report';

const HAS_GRANTS = /^((MATERIALIZED )?VIEW|FUNCTION|PROCEDURE|AGGREGATE)$/;

/** A push reads grants from the server. A history knows only those of the schema, and takes any as a sign that it has all. */
export function reportLostGrants({ catalogs, objects, tables }: Changes, report: Report): void {
  if (catalogs.new.objects.some(({ sql }) => /^(grant|revoke)\b/i.test(sql))) return;
  const recreated = [
    ...recreatedObjects(objects)
      .filter(({ address }) => address && HAS_GRANTS.test(address.kind))
      .map((part) => ({ part, name: showObject(part) })),
    ...tables.kept.flatMap(({ new: part, isReplaced }) =>
      isReplaced ? { part, name: `table ${show(part.name)}` } : [],
    ),
  ];
  for (const { part, name } of recreated)
    report.warning(
      'drops-along',
      subjectOf(part),
      `The ${name} is dropped and recreated, so it loses any grants that were given by hand.`,
      'If it has such grants, add them to the schema as SQL lines.',
    );
}

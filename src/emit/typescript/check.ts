import type { Enum, Schema, Table } from '../../schema/model';
import { show } from '../../syntax/problem';
import { forEachCollision } from '../collisions';
import type { Report } from '../target';
import { enumTypeName, pascalCase, propertyName } from './names';

export function checkProperties({ tables }: Schema, report: Report): void {
  for (const { fields } of tables) {
    forEachCollision(
      fields,
      ({ name }) => [propertyName(name)],
      (field, first, property) => {
        report.error(
          'name-collision',
          field,
          `${show(field.name)} and ${show(first.name)} both become the property ${show(property)}.`,
          'Rename one of them.',
        );
      },
    );
  }
}

/** Exported names are what programs import, so two that collide are not quietly told apart. */
export function checkExportedNames(schema: Schema, report: Report, namesOf: (type: Enum | Table) => string[]): void {
  forEachCollision([...schema.enums, ...schema.tables], namesOf, (type, first, name) => {
    report.error(
      'name-collision',
      type,
      `${show(type.name)} and ${show(first.name)} both give the name ${show(name)}.`,
      'Rename one of them.',
    );
  });
}

export function checkStrictNames(schema: Schema, report: Report): void {
  checkProperties(schema, report);
  checkExportedNames(schema, report, (type) =>
    'values' in type ? [enumTypeName(type.name)] : [`I${pascalCase(type.name)}`, `INew${pascalCase(type.name)}`],
  );
}

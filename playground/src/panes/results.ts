import { count } from '../../../src/syntax/problem';
import { html } from '../../../src/view/dom';
import type { Outcome, Results } from '../workers/database';

export function errorElement(message: string): HTMLElement {
  return html('p', { class: 'failure', role: 'alert' }, message);
}

export function resultElements({ outcomes, error }: Results): HTMLElement[] {
  return [...outcomes.flatMap(outcomeElements), ...(error === undefined ? [] : [errorElement(error)])];
}

function outcomeElements(outcome: Outcome): HTMLElement[] {
  const { command, columns, rows, notices } = outcome;
  const note = (text: string): HTMLElement => html('p', { class: 'soft' }, text);
  const amount = count(outcome.count, 'row');
  if (columns.length === 0) {
    const changesRows = outcome.count > 0 || /^(INSERT|UPDATE|DELETE|MERGE)$/.test(command);
    return [...notices, `${command}: ${changesRows ? amount : 'done'}`].map(note);
  }
  const classOf = (index: number): string | undefined => (columns[index]?.isNumber ? 'number' : undefined);
  const head = columns.map(({ name }, index) => html('th', { scope: 'col', class: classOf(index) }, name));
  const cell = (value: string | null, index: number): HTMLElement =>
    html('td', { class: classOf(index) }, value ?? html('span', { class: 'null' }, 'NULL'));
  const body = rows.map((row) => html('tr', {}, ...row.map(cell)));
  return [
    ...notices.map(note),
    html('table', {}, html('thead', {}, html('tr', {}, ...head)), html('tbody', {}, ...body)),
    note(rows.length < outcome.count ? `The first ${rows.length} of ${amount}` : amount),
  ];
}

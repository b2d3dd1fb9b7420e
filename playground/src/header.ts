import { button, html } from '../../src/view/dom';
import { openDialog } from './controls';
import type { Files } from './project';

export interface HeaderActions {
  open(files: Files, name: string): void;
  importSql(): void;
  share(): void;
}

const GUIDE = [
  ['ctsVersion@ 2', 'The first line of a schema.'],
  [
    'Author> Id%, Name!, Email^',
    'A table. Its first field is the key. % is a whole number, ! is required, ^ is unique.',
  ],
  ['Genre? novel, poetry', 'An enum and its values.'],
  ['Book> Id%, {Author!, Title, ~Genre, Price$', '{ names a parent, and ~ looks up a table or an enum. $ is money.'],
  ['Book.Price.min@ 0', 'An annotation: a constraint, an index or a description.'],
  ['Author+ Ines|ines', 'A record, with a name to link to.'],
  ['Book+ [ines], Low Tide, novel, 12.50', 'A record that links to another.'],
] as const;

const KEYS = [
  ['Ctrl+Space', 'Offer completions. Tab accepts one.'],
  ['Ctrl+.', 'List the problems and their quick fixes.'],
  ['F8', 'Go to the next problem.'],
  ['Ctrl+Enter', 'Run the query in the SQL console.'],
] as const;

function openHelp(): void {
  const list = (rows: readonly (readonly [string, string])[], tag: 'code' | 'kbd'): HTMLElement =>
    html('dl', {}, ...rows.flatMap(([term, text]) => [html('dt', {}, html(tag, {}, term)), html('dd', {}, text)]));
  const licences = html('a', { href: 'THIRD-PARTY-NOTICES.txt', target: '_blank' }, 'Licences of the libraries');
  openDialog(
    'CTS in seven lines',
    list(GUIDE, 'code'),
    html('h2', {}, 'Keys'),
    list(KEYS, 'kbd'),
    html('p', { class: 'soft' }, 'Everything runs in this browser, and your text is sent nowhere. ', licences),
  );
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = isDark ? 'light' : 'dark';
}

/** A dialog, since a closed list would open an example at each arrow key. */
function chooseExample(actions: HeaderActions): void {
  const blank = { name: 'empty schema', files: [{ path: 'schema.cts', text: 'ctsVersion@ 2\n\n' }] satisfies Files };
  const choices = [...EXAMPLES, blank].map(({ name, files }) => {
    const choice = button('', {}, () => {
      dialog.close();
      actions.open(files, name);
    });
    const about = /^\/\/+ *(.*)/.exec(files[0].text)?.[1];
    choice.append(html('strong', {}, name), ' ', html('span', { class: 'soft' }, about));
    return choice;
  });
  const dialog = openDialog('Examples', html('div', { class: 'examples' }, ...choices));
  choices[0]?.focus();
}

export function header(actions: HeaderActions): HTMLElement {
  return html(
    'header',
    { class: 'top' },
    html(
      'h1',
      {},
      html('img', { src: 'icon.svg', alt: '' }),
      'CTS',
      html('span', { class: 'wide-only' }, 'playground'),
    ),
    html('span', { class: 'gap' }),
    button('Examples', {}, () => chooseExample(actions)),
    button('Import SQL', {}, () => actions.importSql()),
    button('Share', { class: 'primary' }, () => actions.share()),
    button('◐', { class: 'quiet wide-only', 'aria-label': 'Light or dark', title: 'Light or dark' }, switchTheme),
    button('?', { class: 'quiet', 'aria-label': 'Help', title: 'Help' }, openHelp),
  );
}

import { describe, expect, test } from 'vitest';
import { codeActions, loadHistories, OpenDocument, rename } from '../../src/service';
import { lines } from '../support/compile';
import { editedAll, uriOf, workspaceOn } from '../support/editor';
import { columnOf, emptyDatabase, Folder } from '../support/history';

const v2 = (...rest: string[]) => lines('ctsVersion@ 2', 'naming@ snake_case', ...rest);

/** A schema in an editor, with a history beside it. */
class Project {
  readonly folder = new Folder();
  readonly files: Record<string, string>;
  readonly workspace;
  advice?: string;

  constructor(text: string, others = {}) {
    this.files = { 'schema.cts': text, ...others };
    this.workspace = workspaceOn(this.files);
  }

  get text() {
    return this.files['schema.cts'];
  }

  get hints() {
    return this.text.split(/\r?\n/).filter((line) => line.includes('was@'));
  }

  /** Without leave to lose data. */
  async migrate(source = this.text) {
    const { up } = await this.folder.add(source, { allowDataLoss: false });
    for (const [name, text] of this.folder.files) this.files[`migrations/${name}`] = text;
    return up;
  }

  async at(word: string, work, file = 'schema.cts') {
    const document = new OpenDocument(this.workspace, uriOf(file), this.files[file]);
    try {
      const position = document.file.positionAt(document.text.search(new RegExp(`(?<!\\w)${word}`)));
      Object.assign(this.files, editedAll(this.files, (await work(document, position)) ?? {}));
    } finally {
      document.close();
    }
  }

  /** Each step is `old new`. */
  async rename(...steps: string[]) {
    for (const [from, to, file] of steps.map((step) => step.split(' ')))
      await this.at(
        from,
        async (document, position) => {
          const { changes, advice } = rename(document, position, to, await loadHistories(document))!;
          this.advice = advice;
          return changes;
        },
        file,
      );
    return this.hints;
  }

  /** Gives the titles of the offers, and takes the first. */
  async accept(word: string) {
    let offers;
    await this.at(word, (document, start) => {
      offers = codeActions(document, { start, end: start }).filter(({ title }) => title.includes('was@'));
      return offers[0]?.edit.changes;
    });
    return offers.map(({ title }) => title.replace(/.* that /, ''));
  }
}

async function migrated(text: string, others?: object) {
  const project = new Project(text, others);
  await project.migrate();
  return project;
}

const LIBRARY = v2(
  'State? out, back',
  'Stamps= Note',
  'Reader> Id%, Name, ...Stamps',
  'Loan> Id%, {Reader, ~State, ...Stamps',
);

describe('with a history', () => {
  test('the rows outlive renames of every kind, and a second round of them', async () => {
    const project = await migrated(LIBRARY);
    const database = await emptyDatabase();
    await project.folder.up(database);
    await database.run("INSERT INTO reader VALUES (1, 'Ada', 'a'); INSERT INTO loan VALUES (2, 1, 'back', 'b')");
    await project.rename('Reader Member', 'Name Title', 'Note Remark', 'State Phase', 'back home', 'Id Key');
    expect(project.text).toBe(
      v2(
        'Phase? out, home',
        'Phase.was@ {"home": "back"}',
        'Phase.was@ State',
        'Stamps= Remark',
        'Stamps.Remark.was@ Note',
        'Member> Key%, Title, ...Stamps',
        'Member.Key.was@ Id',
        'Member.Title.was@ Name',
        'Member.was@ Reader',
        'Loan> Id%, {Member, ~Phase, ...Stamps',
      ),
    );
    expect(project.advice).toBeUndefined();
    await project.migrate();
    expect(await project.rename('Member Client', 'home back', 'out away', 'Remark Memo', 'Phase Step')).toEqual([
      'Step.was@ {"back": "home", "away": "out"}',
      'Step.was@ Phase',
      'Stamps.Memo.was@ Remark',
      'Client.Key.was@ Id',
      'Client.Title.was@ Name',
      'Client.was@ Member',
    ]);
    await project.migrate();
    await project.folder.up(database);
    const query = 'SELECT concat(title, client.memo, step, loan.memo) FROM loan JOIN client ON key = client_key';
    expect(await columnOf(database, query)).toEqual(['Adaabackb']);
  });

  test.each([
    ['Reader', 'Third.was@ Reader'],
    ['Name', 'Reader.Third.was@ Name'],
    ['Note', 'Stamps.Third.was@ Note'],
    ['State', 'Third.was@ State'],
    ['back', 'State.was@ {"Third": "back"}'],
  ])('%s keeps its first name through several renames, and loses the hint on the way back', async (name, hint) => {
    const text = LIBRARY.replaceAll('\n', '\r\n');
    const project = await migrated(text);
    expect(await project.rename(`${name} Second`, 'Second Third')).toEqual([hint]);
    await project.rename(`Third ${name}`);
    expect(project.text).toBe(text);
  });

  test('names can be swapped, but not swapped back in one migration', async () => {
    const project = await migrated(v2('Pair> Id%, Left, Right'));
    await project.rename('Left Spare', 'Right Left', 'Spare Right');
    expect(await project.migrate()).toContain('RENAME COLUMN');
    await project.rename('Right Spare');
    await expect(project.rename('Left Right')).rejects.toThrow('Run cts migrate new first');
    await project.migrate();
    await project.rename('Left Right', 'Spare Left');
    await project.migrate();
  });

  test('a derived field gets a hint with a name of its own, and that hint stays right', async () => {
    const project = await migrated(v2('Reader> Id%', 'Loan> Id%, {Reader', 'Loan.ReaderId.index@ true'));
    expect(await project.rename('Reader Member', 'MemberId Holder')).toEqual([
      'Member.was@ Reader',
      'Loan.Holder.was@ ReaderId',
    ]);
    await project.migrate();
  });

  test('a name that stays in SQL needs no hint, unless the rename pins it', async () => {
    const body = "| CREATE FUNCTION f() RETURNS void LANGUAGE plpgsql AS 'BEGIN DELETE FROM loan; END';";
    const project = await migrated(v2('Reader> Id%, full_name', 'Reader.sqlName@ people', 'Loan> Id%', body));
    expect(await project.rename('Reader Member', 'full_name FullName', 'Loan Lending')).toEqual(['Lending.was@ Loan']);
    expect(await project.migrate()).toBe('');
    expect(await project.migrate(project.text.replace(/Lending.sqlName.*/, ''))).toContain('RENAME TO "lending"');
  });

  test('a reference follows a renamed external table', async () => {
    const project = new Project(v2('User> Id%', 'User.external@ true', 'Loan> Id%, {User'));
    await project.migrate();
    await project.rename('User Account');
    expect(await project.migrate()).toContain('RENAME COLUMN "user_id" TO "account_id"');
  });

  test("a group's field has a hint for each table where they differ, and in version 1", async () => {
    const project = await migrated(v2('A> Id%, Note', 'B> Id%, Memo'));
    project.files['schema.cts'] = v2('G= Note', 'A> Id%, ...G', 'B> Id%, ...G', 'B.Note.was@ Memo');
    expect(await project.rename('Note Text')).toEqual(['G.Text.was@ Note', 'B.Text.was@ Memo']);
    await project.migrate();
    const old = await migrated(lines('G= Note', 'A> Id%, ...G', 'B> Id%, ...G'));
    expect(await old.rename('Note null', 'null Text')).toEqual(['A.Text.was@ Note', 'B.Text.was@ Note']);
    await old.migrate();
  });

  test('the hint goes into the file that declares the name, and a mistake elsewhere does not stop it', async () => {
    const project = await migrated(v2('Reader> Id%', 'Loan> Id%, {Reader'));
    project.files['schema.cts'] = v2('include@ parts/a.cts, parts/b.cts', 'Broken> Id%, {Nothing, X:what');
    Object.assign(project.files, { 'parts/a.cts': 'Reader> Id%', 'parts/b.cts': 'Loan> Id%, {Reader' });
    await project.rename('Reader Member parts/b.cts');
    expect(project.files['parts/a.cts']).toBe('Member> Id%\nMember.was@ Reader');
  });

  test('what the history lacks gets only an offer', async () => {
    const project = await migrated(v2('Reader> Id%'));
    project.files['schema.cts'] = v2('Reader> Id%, Name');
    expect([await project.rename('Name Title'), project.advice]).toEqual([[], undefined]);
    expect(await project.accept('Title')).toEqual(['"Title" was "Name"']);
  });
});

describe('without a history', () => {
  test('a quick fix offers each earlier name, also after its table is renamed', async () => {
    const project = new Project(LIBRARY);
    expect(await project.rename('Name Title', 'back home', 'Note Memo', 'Reader Member', 'Member Client')).toEqual([]);
    expect(project.advice).toContain('If a database has "Reader" or "Member", take the quick fix on "Client".');
    expect(await project.accept('Client')).toEqual([
      '"Client" was "Reader"',
      '"Client" was "Member"',
      '"Title" was "Name"',
    ]);
    for (const word of ['home', 'Memo']) await project.accept(word);
    expect(project.hints).toEqual(['State.was@ {"home": "back"}', 'Stamps.Memo.was@ Note', 'Client.was@ Reader']);
    expect(await project.accept('home')).toEqual([]);
  });

  test('renaming back ends the offer, and removes a hint', async () => {
    const project = new Project(LIBRARY);
    await project.rename('Name Title', 'Title Name');
    expect([project.advice, await project.accept('Name')]).toEqual([undefined, []]);
    await project.rename('Name Title');
    await project.accept('Title');
    await project.rename('Title Name');
    expect(project.text).toBe(LIBRARY);
  });

  test('a history that cannot be followed is named', async () => {
    const project = new Project(LIBRARY, { 'migrations/1_a.up.sql': 'CREATE TABL x;' });
    expect(await project.rename('Reader Member')).toEqual([]);
    expect(project.advice).toMatch(/^The migration history cannot be read: .* take the quick fix/);
  });
});

import { messageOf, statementIn, typeOf } from './protocol';

interface Prepared {
  /** Its name in the session. */
  readonly name: string;
  readonly parse: Buffer;
}

/** The named statements that one client has prepared. The clients of a pool all choose the same names. */
export class ClientStatements {
  private readonly byOwnName = new Map<string, Prepared>();

  /** `taken` holds the names in the session, and is shared by all clients. */
  constructor(
    private readonly id: number,
    private readonly taken: Set<string>,
  ) {}

  /** The message with the name that its statement has in the session. */
  translate(message: Buffer): Buffer {
    const { name: own, renamed } = statementIn(message);
    if (own === '') return message;
    // A name stays as it is where it can, so that DEALLOCATE finds it.
    const name = this.byOwnName.get(own)?.name ?? (this.taken.has(own) ? `${this.id} ${own}` : own);
    const translated = name === own ? message : renamed(name);
    if (typeOf(message) === 'P') {
      this.byOwnName.set(own, { name, parse: translated });
      this.taken.add(name);
    } else if (typeOf(message) === 'C') {
      this.byOwnName.delete(own);
      this.taken.delete(name);
    }
    return translated;
  }

  /** The messages that prepare them all again. */
  parses(): Buffer[] {
    return [...this.byOwnName.values()].map(({ parse }) => parse);
  }

  /** Frees the names, and gives the messages that close the statements. */
  closeAll(): Buffer[] {
    return [...this.byOwnName.keys()].map((own) => this.translate(messageOf('C', `S${own}\0`)));
  }
}

// The little of Postgres's wire protocol that it takes to share a session. A message is a letter, a length and a body.

const HEADER = 5;

export const typeOf = (message: Buffer): string => String.fromCharCode(message[0] ?? 0);

export function messageOf(type: string, ...parts: (string | Uint8Array)[]): Buffer {
  const body = parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part));
  const message = Buffer.concat([Buffer.from(type.padEnd(HEADER)), ...body]);
  message.writeInt32BE(message.length - 1, 1);
  return message;
}

export const bodyOf = (message: Buffer): string => message.toString('utf8', HEADER);

export function* messagesIn(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start + HEADER <= bytes.length;) {
    const message = bytes.subarray(start, start + 1 + bytes.readUInt32BE(start + 1));
    start += message.length;
    yield message;
  }
}

export const SYNC = messageOf('S');
export const ROLLBACK = messageOf('Q', 'ROLLBACK\0');
const READY_AND_IDLE = messageOf('Z', 'I');

/** Whether an answer ends with the server ready for a query, and in no transaction. */
export function endsIdle(answer: Buffer): boolean {
  let last: Buffer | undefined;
  for (const message of messagesIn(answer)) last = message;
  return last?.equals(READY_AND_IDLE) ?? false;
}

/** The prepared statement that a Parse, Bind, Describe or Close names. It is empty for any other message. */
export function statementIn(message: Buffer): { readonly name: string; readonly renamed: (name: string) => Buffer } {
  const type = typeOf(message);
  const isAboutStatement = 'DC'.includes(type) && message.toString('latin1', HEADER, HEADER + 1) === 'S';
  if (type !== 'P' && type !== 'B' && !isAboutStatement) return { name: '', renamed: () => message };
  const start = type === 'B' ? message.indexOf(0, HEADER) + 1 : HEADER + Number(isAboutStatement);
  const end = message.indexOf(0, start);
  return {
    name: message.toString('utf8', start, end),
    renamed: (name) => messageOf(type, message.subarray(HEADER, start), name, message.subarray(end)),
  };
}

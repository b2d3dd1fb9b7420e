// PGlite cannot wait for input: a COPY FROM STDIN whose rows have not come yet ends the whole database.
import { namesIn } from '../../sql/lexer';
import { bodyOf, messageOf, messagesIn, typeOf } from './protocol';

/** The server ignores this unless a COPY is waiting for rows, which it then ends with an error. */
const REFUSAL = messageOf('f', 'the embedded database takes it only as a simple query of its own\0');

/** The server's request for rows, if the message is a query that would get one. */
export function requestForRows(message: Buffer): Buffer | undefined {
  const sql = typeOf(message) === 'Q' ? bodyOf(message) : '';
  const words = /stdin/i.test(sql) ? namesIn(sql) : [];
  if (words[0] !== 'copy' || words[words.indexOf('stdin') - 1] !== 'from') return undefined;
  return messageOf('G', Uint8Array.of(Number(words.includes('binary', words.indexOf('stdin'))), 0, 0));
}

/** A message in a form that is safe to run, whatever its statement is. */
export function guarded(message: Buffer): Buffer {
  return 'QE'.includes(typeOf(message)) ? Buffer.concat([message, REFUSAL]) : message;
}

/** For a client that has had the request already. */
export function withoutRequest(answer: Buffer): Buffer {
  return Buffer.concat([...messagesIn(answer)].filter((message) => typeOf(message) !== 'G'));
}

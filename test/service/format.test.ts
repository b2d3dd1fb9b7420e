import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatting } from '../../src/service';
import { EXAMPLES } from '../support/cli';
import { edited, open } from '../support/editor';
import { readText } from '../support/trees';

const format = (text: string) => edited(text, formatting(open(text)));

test.each([
  ['a table', '  A >Id % ,\tName ! ^ = a  b ,Up { A . Id,~ A  ', 'A> Id%, Name!^=a  b, Up{A.Id, ~A\n'],
  [
    'Part 2',
    'G=At : date\nA>a+b,... G,P:decimal ( 8 , 2 ) []=[ 1,2 ]',
    'G= At:date\nA> a + b, ...G, P:decimal(8,2)[]=[1, 2]\n',
  ],
  ['an enum', 'E ?a  b ,"c" ,', 'E? a  b, "c",\n'],
  [
    'a record',
    'A>Id%,N,~A,L[]\nA +x,,[ a,"b" ] | r = 7\nA+,[ r ], |s',
    'A> Id%, N, ~A, L[]\nA+ x, , [a, "b"]|r=7\nA+ , [r], |s\n',
  ],
  [
    'an annotation, but not its value',
    'A>N\nA . N . note @ {"a" :1}  \nA.index@N ',
    'A> N\nA.N.note@ {"a" :1}\nA.index@ N\n',
  ],
  ['a display format', 'A>N\nA &" { N } "', 'A> N\nA& " { N } "\n'],
  ['continued lines', 'A> a,// one\n\t\t# two \n      b,\n c', 'A> a, // one\n  # two\n  b,\n  c\n'],
  ['comments', '   //a  b  \n\t#c\nA> N     //d', '//a  b\n#c\nA> N //d\n'],
  ['blank lines', '\n \nA> N,\n  \n\n  B> N\n\n\n', 'A> N,\n\nB> N\n'],
  ['line ends, each as it is', 'A>N\r\nB>N\rC>N\nD>N', 'A> N\r\nB> N\rC> N\nD> N\r\n'],
  ['a blank line between a CR and an LF', 'A> N,\r \n junk junk', 'A> N,\r\r junk junk\r'],
  ['a byte-order mark', '\uFEFFA>N', '\uFEFFA> N\n'],
  ['a table with no key', 'A>- ,N', 'A> -, N\n'],
  [
    'types of several words',
    "A>N:double   precision,T:timestamp (3)with  time zone !,E:auth . email,G:geo( 'a , b' )",
    "A> N:double precision, T:timestamp(3) with time zone!, E:auth.email, G:geo( 'a , b' )\n",
  ],
  [
    'the indent of SQL lines, but not their text',
    "  |SELECT 'a  \r\n\t|   b' ,1 // 2 \n|\n| \n\n\n| x",
    "|SELECT 'a  \r\n|   b' ,1 // 2 \n|\n| \n\n| x\r\n",
  ],
  ['nothing', ' \n\n', ''],
])('it formats %s', (_, source, result) => {
  expect(format(source)).toBe(result);
});

test.each([
  ['a line that does not parse', '  what ,is this  '],
  ['a declaration with a syntax error', ' B >Id% ,\n      Unit Price  // x '],
  ['surplus values, which are stored as typed', 'A+ 1, x,y ,  z'],
  ['brackets that are text', 'A+ 1, [ two  words ]  x'],
  ['a number that a comma splits', 'A+ 1,200.50'],
  ['a default that a comma splits', 'B> Id%, P$=1,200'],
  ['a text default in brackets', 'B> Id%, N=[ a b ]'],
  ['the values for an unknown table', 'Other+ a,b ,c,,'],
])('it keeps %s', (_, line) => {
  expect(format(`A>P$,N\n${line}\nZ>N`)).toBe(`A> P$, N\n${line}\nZ> N\n`);
});

test('it leaves TypeScript alone', () => {
  expect(formatting(open("import x = require('x');\n  y=1\n\n\n"))).toEqual([]);
});

test('it formats just the lines of a range', () => {
  const text = 'A>N\n B>N \nC>N';
  const position = { line: 1, character: 2 };
  expect(edited(text, formatting(open(text), { start: position, end: position }))).toBe('A>N\nB> N\nC>N');
});

test.each(EXAMPLES)('%s is formatted', (path) => {
  expect(formatting(open(readFileSync(path, 'utf8')))).toEqual([]);
});

test("the manual's example", () => {
  const [before, after] = Array.from(
    readText('docs/formatter.md').matchAll(/^```cts\n(.*?)^```/gms),
    ([, text]) => text,
  );
  expect(format(before)).toBe(after);
});

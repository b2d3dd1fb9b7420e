import { expect, test } from 'vitest';
import { findingsOf, schemaOf } from '../support/compile';

const source = (text: string) => text.replaceAll(' ; ', '\n');

test.each<[what: string, text: string, lastTable: unknown[][]]>([
  ['keys count on from the highest', 'T> Id% ; T+ |=40 ; T+ ; T+ |a=7 ; T+ |', [['40'], ['41'], ['7'], ['42']]],
  ['a negative key does not lower the count', 'T> Id% ; T+ |=-5 ; T+', [['-5'], ['1']]],
  ['a key that is not generated is a value', 'T> Id%, A ; T.Id.generated@ false ; T+ 9, x', [['9', 'x']]],
  [
    'a name means the capture above, else the next',
    'T> Id%, ~T ; T+ [a] ; T+ [a]|a ; T+ [a]|a ; T+ [a]',
    [
      ['1', '2'],
      ['2', '2'],
      ['3', '2'],
      ['4', '3'],
    ],
  ],
  [
    'a link stands for the field that is referred to',
    'A> Id%, Code ; B> Id%, ~A.Code, N% ; B+ ["a b"], ["a b"] ; A+ x|"a b"',
    [['1', 'x', '1']],
  ],
  ['a link may lead to a link', 'A> Id% ; B> {A ; C> {B ; C+ [b] ; B+ [a]|b ; A+ |a=5', [['5']]],
  [
    'a literal matches in any spelling',
    'A> Day:date ; B> Id%, {A ; A+ 2024-01-31 ; B+ 31.1.2024',
    [['1', '2024-01-31']],
  ],
  ['the last text takes the rest as typed', 'T> Id%, A, B ; T+ a, b,c ,  "d", [e],', [['1', 'a', 'b,c ,  "d", [e]']]],
  ['commas without spaces are all separators', 'T> Id%, A%, B%, C ; T+ 1,200,x', [['1', '1', '200', 'x']]],
  [
    'nulls do not collide',
    'T> Id%, A^, B ; T.unique@ A, B ; T+ , x ; T+ , x',
    [
      ['1', null, 'x'],
      ['2', null, 'x'],
    ],
  ],
  [
    'UUIDs never change',
    'T> Id:uuid ; T+ ; T+',
    [['1cd8c628-dc51-8874-80c8-f6348fb0a673'], ['9235bd6d-3681-8188-8785-8cb5bb5b90c3']],
  ],
])('%s', async (_, text, records) => expect((await schemaOf(source(text))).tables.at(-1)!.records).toEqual(records));

test.each<[text: string, ...findings: string[]]>([
  ['T> Id%, A ; T+ a, b', '2 joined-values (warning)'],
  ['T> Id%, A, B% ; T+ a, 1, 2', '2 too-many-values'],
  ['T> Id% ; T+ x', '2 too-many-values'],
  ['T> Id%, A, B ; T+ 1, a, b', '2 key-as-value'],
  ['T> Id%, A, B ; T+ 1, a', '2 key-as-value (warning)'],
  ['T> Id%, A, B$, C ; T+ a, 1,200.50', '2 split-number'],
  ['T> Id%, A, B ; T+ a;b', '2 wrong-separator (warning)'],
  ['T> Id%, A, B ; T+ “a, b”', '2 wrong-quotes (warning)'],
  ['T> Id%, A ; T+ a ; T+ b|=1', '3 duplicate-key'],
  ['T> A + B% ; T+ a, 1 ; T+ a, 2 ; T+ a, 01', '4 duplicate-key'],
  ['T> Id%, A$^ ; T+ 1.5 ; T+ $1.50', '3 not-unique'],
  ['T> Id%, A:json^ ; T+ "{""a"":1,""b"":2}" ; T+ "{""b"":2.0, ""a"":1}"', '3 not-unique'],
  ['T> Id%, A#^=now ; T+ ; T+', '3 not-unique'],
  ['A> Id%, N ; B> Id%, ~A.N ; A+ x ; A+ x', '4 not-unique'],
  ['T> Code, A! ; T+', '2 missing-value'],
  ['T> Code ; T+ a|=1', '2 key-not-generated'],
  ['T> Id:int16 ; T+ |=32767 ; T+', '2 keys-exhausted (warning)', '3 keys-exhausted'],
  ['A> Id% ; B> Id%, {A ; B+ 1', '3 unknown-record'],
  ['A> Id% ; B> Id%, {A=2 ; A+ ; B+', '4 unknown-record'],
  ['A> Id%, N ; B> Id%, ~A.N ; A+ |a ; B+ [a]', '4 empty-link'],
  ['A> Code ; B> Id%, N% ; A+ x|a ; B+ [a]', '4 wrong-capture'],
  ['A> Id% ; B> Id%, N:int16 ; A+ |a=40000 ; B+ [a]', '4 invalid-value'],
  ['T> Id% ; T.Id.generated@ false ; T+ [b]|a ; T+ [a]|b', '3 link-loop'],
  ['T> Id%, N% ; T.N.min@ 1 ; T.Id.max@ 1 ; T+ 0 ; T+ 1', '4 constraint', '5 constraint'],
  ['T> Id%, A%, B? ; T+ x, y', '2 invalid-value', '2 invalid-value'],
])('%j', async (text, ...findings) => expect(await findingsOf(source(text))).toEqual(findings));

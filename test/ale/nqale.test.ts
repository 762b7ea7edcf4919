import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import {
  encipher,
  formatCall,
  NQALE_KEYS,
  onlySolution,
  parseRecords,
  solutionsOf,
  solve,
} from '../../src-shared/nqale.ts';
import { sparks } from '../support/programs.ts';

const SAMPLE = '0x10 0x2d 0x04 0x2b 0xff\n0x2f 0x16 0x2f 0x16 0x2f 0x02 0x32 0x3c 0xff\n';
const FIRST = 'TO   1\nTO   1\nTIS  7\nDATA 7\n\n';
const SECOND = `${'TO   1\n'.repeat(5)}TIS  7\nDATA 5\nREP  3\n\n`;

function everyShape(random) {
  const address = (length) => Array.from({ length }, () => random.pick('0123456789')).join('');
  return [1, 2, 3].flatMap((key) =>
    Array.from({ length: 11 * 9 }, (_, shape) => ({
      to: address(1 + (shape % 3)),
      from: address(1 + (Math.floor(shape / 3) % 3)),
      key,
      scanningWords: Math.floor(shape / 9),
    })),
  );
}

test("the statement's sample is solved, and the encoder makes its second record", () => {
  expect(sparks(['nqale'], { input: SAMPLE })).toMatchObject({ stdout: FIRST + SECOND, stderr: '', status: 0 });
  expect(sparks(['nqale', 'encode', '--key', 2, '--scanning', 3, 1, 753]).stdout).toBe(`${SAMPLE.split('\n')[1]}\n`);
});

test("the statement's worked examples are enciphered", () => {
  expect(encipher({ to: '1', from: '7', key: 2, scanningWords: 0 })).toEqual([0x16, 0x2f, 0x02]);
  expect(encipher({ to: '18', from: '753', key: 2, scanningWords: 3 })).toEqual([
    0x2f, 0x16, 0x2f, 0x16, 0x06, 0x14, 0x3f, 0x18, 0x0d, 0x1e,
  ]);
});

test('every legal shape of call has itself as its only solution, in the grammar of the statement', () => {
  const random = new Random(1);
  for (const call of [1, 2].flatMap(() => everyShape(random))) {
    expect(solutionsOf(encipher(call))).toEqual([call]);
    expect(formatCall(call)).toMatch(
      /^(TO {3}\d\n){0,10}(TO {3}\d\n(DATA \d\n(REP {2}\d\n)?)?)\2TIS {2}\d\n(DATA \d\n(REP {2}\d\n)?)?\n$/,
    );
  }
});

test.each([
  ['the two copies of the address differ', [], [0x01, 0x23, 0x01, 0x24, 0x17]],
  ['the address comes once', [], [0x01, 0x23, 0x17]],
  ['a scanning word has another digit', [0x02], [0x01, 0x01, 0x17]],
  ['there are 11 scanning words', Array(11).fill(0x01), [0x01, 0x01, 0x17]],
  ['REP follows TIS', [], [0x01, 0x01, 0x17, 0x35]],
  ['an address has four digits', [], [0x01, 0x01, 0x17, 0x21, 0x32, 0x23]],
  ['there is no TIS', [], [0x01, 0x23, 0x01, 0x23]],
  ['there are two', [], [0x01, 0x01, 0x17, 0x17]],
  ['a digit is 10', [], [0x01, 0x01, 0x1a]],
  ['a top bit is set', [], [0x01, 0x01, 0x57]],
])('there is no solution when %s', (_, scanning, call) => {
  const [key] = NQALE_KEYS;
  const record = [
    ...scanning.map((byte, index) => byte ^ key[(scanning.length - index) % 2]),
    ...call.map((byte, index) => byte ^ key[index]),
  ];
  expect(() => solve(record)).toThrow('has no solution');
});

test('several solutions are all named', () => {
  const calls = [2, 3].map((key) => ({ to: '1', from: String(key), key, scanningWords: 0 }));
  expect(() => onlySolution([0, 0, 0], calls)).toThrow('2 solutions: 2 calls 1 with key 2; 3 calls 1 with key 3');
});

test('CRLF, capitals and records that share or cross lines are read', () => {
  const records = [...parseRecords('0X10\r\n\r\n0x2D\t4 0x2B 0xFF 0x2f\r\n0xff')];
  expect(records).toEqual([
    { line: 1, bytes: [0x10, 0x2d, 0x04, 0x2b], fault: null },
    { line: 3, bytes: [0x2f], fault: null },
  ]);
});

test('each bad record is named, and the others are still solved', () => {
  const { stdout, stderr, status } = sparks(['nqale'], { input: `1 2 3 ff\n${SAMPLE}0x100 ff ff\n0x10` });
  expect([stdout, status]).toEqual([FIRST + SECOND, 2]);
  expect(stderr.trimEnd().split('\n')).toEqual([
    'sparks: record 1 (line 1) has no solution: no key makes a legal call of it',
    'sparks: record 4 (line 4) holds "0x100", which is no hexadecimal byte',
    'sparks: record 5 (line 4) has no solution: a call has 3 to 19 words, not 0',
    'sparks: record 6 (line 5) does not end with 0xff',
  ]);
});

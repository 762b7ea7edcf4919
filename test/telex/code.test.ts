import { expect, test } from 'vitest';
import { callBlocks, identificationBlocks } from '../../src-main/modes/sitor/arq/blocks.ts';
import { ALPHA, bitsOfWords, Keyboard, letterOf, Printer, RQ, WORDS } from '../../src-main/modes/sitor/code.ts';
import { collectiveBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { formatNavtex, isWanted, mergeCopies, parseNavtex, positionsIn, subjectOf } from '../../src-shared/navtex.ts';
import {
  asTelex,
  checkLetters,
  identityLetters,
  identityNumber,
  notInTelex,
  telexComplaint,
} from '../../src-shared/telex.ts';
import { bulletin } from '../support/telex.ts';

const onTheAir = (words) =>
  bitsOfWords(words)
    .map((bit) => 'YB'[bit])
    .join('');

test('the code has all 35 words of four B, and they go out as M.476 lists them', () => {
  expect(new Set(WORDS).size).toBe(35);
  expect(WORDS.filter((word) => onTheAir([word]).replaceAll('Y', '') !== 'BBBB')).toEqual([]);
  expect(onTheAir(new Keyboard().type('A'))).toBe('YBYBBYBBBBYYYB');
  expect(onTheAir(new Keyboard().type('1'))).toBe('YBBYBBYYBBBYBY');
});

test('every character that telex is said to carry comes back', () => {
  const all = Array.from({ length: 256 }, (_, code) => String.fromCodePoint(code));
  const carried = asTelex(all.filter((each) => notInTelex(each).length === 0).join(''));
  const [keyboard, printer] = [new Keyboard(), new Printer()];
  expect(new Set(carried).size).toBe(52);
  expect(
    Array.from(carried)
      .flatMap((each) => keyboard.type(each).map((word) => printer.print(word)))
      .join(''),
  ).toBe(carried);
});

test('what telex cannot carry is named, once each', () => {
  expect(telexComplaint('All well, ETA 14:30 (UTC).')).toBeNull();
  expect(telexComplaint('Grüße! 50% @ 5°!\t😀')).toMatch(/^Telex cannot carry ü ß ! % @ ° U\+0009 😀 \(/);
});

test.each([
  ['1234', 'XQKM'],
  ['32610', 'QCXT'],
  ['364775427', 'PEARDBY'],
  ['W1XY', null],
  ['WWXY', 'WWXY'],
  ['PEARDBW', null],
  ['123456', null],
])('the identity %s is %s', (identity, letters) => {
  expect([identityLetters(identity), letters && identityNumber(letters)]).toEqual([letters, letters && identity]);
});

test('calls, identification and check letters are laid out as in M.625', () => {
  const shown = (blocks) =>
    blocks.map((block) => block.map((word) => letterOf(word) ?? { [RQ]: '.', [ALPHA]: 'a' }[word]).join(''));
  expect(shown(callBlocks('XQKM'))).toEqual(['X.Q', 'KM.']);
  expect(shown(callBlocks('PEARDBY'))).toEqual(['P.E', '.AR', 'DBY']);
  expect(shown(identificationBlocks('PEARDBY'))).toEqual(['PaE', 'aAR', 'DBY']);
  expect(checkLetters('PEARDBY')).toBe('ZER');
});

test('mode B sends phasing, then each word again five slots later, then α', () => {
  const slots = collectiveBits('AB')
    .join('')
    .match(/.{7}/g)
    .map((bits) => parseInt(Array.from(bits).toReversed().join(''), 2).toString(16));
  expect(slots.slice(62, 84).join(' ')).toBe('66 f 78 f 6c f 5a 78 47 6c 72 5a 78 47 6c 72 f 78 f 6c f f');
});

test.each([
  ['ZCZC EA39\nFOG\nNNNN', { id: 'EA39', body: 'FOG', hasStart: true, hasEnd: true, errorRate: 0 }],
  ['ZCZC E*39\nFOG\nNN*N', { id: null, body: 'FOG', hasStart: true, hasEnd: true, errorRate: 2 / 18 }],
  ['Z*ZC EA39\nFO', { id: 'EA39', body: 'FO', hasEnd: false }],
  ['ZCZC EA39 FOG NNNN', { id: 'EA39', body: 'FOG' }],
  ['OG PATCHES\nNNNN', { id: null, body: 'OG PATCHES', hasStart: false, hasEnd: true }],
  ['', { id: null, body: '', errorRate: 0 }],
])('NAVTEX %j is parsed', (text, message) => {
  expect(parseNavtex(text)).toMatchObject(message);
});

test('a message is given its frame once', () => {
  expect(formatNavtex('fog\r\nlater', 'ea39')).toBe('ZCZC EA39\nFOG\nLATER\nNNNN');
  expect(formatNavtex('ZCZC GB01 GALE NNNN', 'EA39')).toBe('ZCZC GB01\nGALE\nNNNN');
  expect(() => formatNavtex('FOG', 'E39')).toThrow(/two letters and two digits/);
});

test('warnings and search and rescue cannot be rejected by subject, nor number 00 at all', () => {
  const ids = ['EA01', 'EB01', 'ED01', 'EL01', 'EE01', 'EF01', 'GA01', 'GE00'];
  expect(ids.filter((id) => isWanted(id, 'G', 'ABDLE'))).toEqual(['EA01', 'EB01', 'ED01', 'EL01', 'EF01', 'GE00']);
  expect([subjectOf('EC01'), subjectOf('EQ01')]).toEqual(['Ice report', 'Subject Q']);
});

const WHOLE = `ZCZC EA39\n${bulletin(300)}\nNNNN`;
const damaged = (text, every) => text.replaceAll(/./gs, (each, at) => (at > 9 && at % every === 0 ? '*' : each));

test.each([
  ['lose different characters', damaged(WHOLE, 19), damaged(WHOLE, 23)],
  ['are its start and its end', WHOLE.slice(0, 200), WHOLE.slice(120)],
  ['are its end and its start', WHOLE.slice(120), WHOLE.slice(0, 200)],
  [
    'have a fade of the wrong length',
    `${WHOLE.slice(0, 100)}${'*'.repeat(34)}${WHOLE.slice(130)}`,
    WHOLE.slice(0, 200),
  ],
  ['show a lost shift as a character', `${WHOLE.slice(0, 50)}*${WHOLE.slice(50)}`, damaged(WHOLE, 97)],
  ['disagree beside a loss', `${WHOLE.slice(0, 50)}*%${WHOLE.slice(52)}`, WHOLE],
])('two copies that %s give the whole message', (_, kept, fresh) => {
  expect(mergeCopies(kept, fresh)).toBe(WHOLE);
});

test('different messages are not merged', () => {
  expect(mergeCopies(WHOLE, WHOLE.replace('EA39', 'EA40'))).toBeNull();
  expect(mergeCopies(WHOLE, `ZCZC EA39\n${bulletin(300, 2)}\nNNNN`)).toBeNull();
  expect(mergeCopies(WHOLE, bulletin(300, 3))).toBeNull();
});

test.each([
  ['WRECK IN 51-23.4N 002-10.5E.', [51.39, 2.175]],
  ['5123N 00210W', [51.383, -2.167]],
  ['5123.4N/00210.5E', [51.39, 2.175]],
  ['512324N 0021030E', [51.39, 2.175]],
  ['PSN 33 51 36 S, 151 12 00 E', [-33.86, 151.2]],
  ["LAT 43 30,6'N - LONG 013 30,0'E", [43.51, 13.5]],
  ['LOW 998 45.5N 12.3W MOVING', [45.5, -12.3]],
  ['FORCE 8 51N 02E', [51, 2]],
  ['1. 51-23N\n002-10E 2. 52-00N 003-00E', [51.383, 2.167, 52, 3]],
  ['51-2*.4N 002-10.5E, *1-23.4N 002-10.5E, 95-00N 002-00E, 51-61N 002-00E, 10 N 5 EAST', []],
])('the positions in %j are found', (text, degrees) => {
  const found = positionsIn(text).flatMap(({ latitudeDeg, longitudeDeg }) => [latitudeDeg, longitudeDeg]);
  expect(found).toEqual(degrees.map((each) => expect.closeTo(each, 2)));
});

import { expect, test } from 'vitest';
import { callKind } from '../../src-main/modes/ale/addresses.ts';
import { formatFrame, parseFrame } from '../../src-main/modes/ale/frame-text.ts';
import { frameWords, readFrame } from '../../src-main/modes/ale/frame.ts';
import { golayDecode, golayEncode } from '../../src-main/modes/ale/golay.ts';
import { tonesOf } from '../../src-main/modes/ale/waveform.ts';
import { DEFAULT_ALE_SETTINGS } from '../../src-shared/ale.ts';
import { InputError } from '../../src-shared/errors.ts';
import { slotsOf } from '../support/ale.ts';

// Each of these is in a real recording.
test.each([
  ['TO:BOB', '1646031760631172045371043736074172263072131373204'],
  ['TWAS:XSS', '2345771606062230162243047373666004665102313134470'],
  ['DATA:_QU', '3016072112451171100473177652774077023104335643203'],
  ['CMD:a{#', '5757306576420520242410354351726715150712512741440'],
])('%s has the tones that other makers send', (word, tones) => {
  expect(tonesOf(slotsOf(word)[0]).join('')).toBe(tones);
});

test("the Golay code has the standard's example, and soft decoding mends six weak errors", () => {
  expect(golayEncode(0xd15)).toBe(0xd15566);
  const beliefs = Float32Array.from(
    { length: 24 },
    (_, bit) => ((0xd15566 >> (23 - bit)) & 1 ? 1 : -1) * (bit % 4 === 0 ? -1 : 4),
  );
  expect(golayDecode(beliefs, 2)[0]).toEqual({ data: 0xd15, cost: 6 });
});

test.each([
  ['TO BOB TIS TOM', 2, 'TO:BOB TO:BOB TO:BOB TO:BOB TIS:TOM'],
  ['TO USMANQ7 TWAS A', 1, 'TO:USM TO:USM DATA:ANQ REP:7@@ TO:USM DATA:ANQ REP:7@@ TWAS:A@@'],
  ['TWAS 318013', 1, 'TWAS:318 DATA:013 TWAS:318 DATA:013 TWAS:318 DATA:013'],
  ['TO @?@ FROM BAS AMD "CONFIRM" TWAS BAS', 0, 'TO:@?@ TO:@?@ FROM:BAS CMD:CON DATA:FIR REP:M__ TWAS:BAS'],
  ['TO @A@ LQA D87DA3 AMD " HI"!" TIS B', 0, 'TO:@A@ TO:@A@ CMD:a{# REP:_HI DATA:"!_ TIS:B@@'],
])('%s goes to its words and back', (text, scanningWords, words) => {
  expect(frameWords(parseFrame(text), scanningWords)).toEqual(slotsOf(words));
  expect(formatFrame(readFrame(slotsOf(words)))).toBe(text);
});

test.each([
  ['TO:USM DATA:ANQ - - DATA:ANQ REP:7@@ TIS:TOM', 'TO USMANQ7 TIS TOM'],
  ['TO:USM - REP:7@@ TO:USM - - TIS:TOM', 'TO USM~~~7 TIS TOM'],
  ['TWAS:USM DATA:ANQ - TWAS:USM - REP:7@@', 'TWAS USMANQ7'],
  ['TO:USM - REP:7@@ TO:USM DATA:ANQ REP:7@@ TIS:TOM', 'TO USMANQ7 TIS TOM'],
  ['TO:BOB TO:BOB TO:BXB TO:BOB - TIS:TOM', 'TO BOB TIS TOM'],
  ['TO:BOB TO:BOB CMD:ONE - REP:SIX DATA:low TIS:TOM -', 'TO BOB AMD "ONE~~~SIX~~~" TIS TOM~~~'],
  ['TO:BOB TO:BOB - DATA:_QU REP:ICK TIS:TOM', 'TO BOB AMD "~~~ QUICK" TIS TOM'],
  ['TO:BOB TO:BOB - DATA:NFI REP:RM1 TIS:TOM', 'TO BOB AMD "~~~NFIRM1" TIS TOM'],
  ['TO:BOB TO:BOB CMD:a{# - DATA:_QU TIS:TOM', 'TO BOB LQA D87DA3 AMD "~~~ QU" TIS TOM'],
  ['TO:BOB TO:BOB CMD:dwa DATA:abc CMD:x12 TIS:TOM', 'TO BOB DTM "abc" CRC DE18B2 BAD TIS TOM'],
  ['TO:BOB TO:BOB CMD:dwb DATA:abc - - TIS:TOM', 'TO BOB DTM "abc~~~~~~" CRC LOST TIS TOM'],
  ['TO:BOB TO:BOB CMD:v12 DATA:abc TIS:TOM', 'TO BOB CMD DD98B2 187163 TIS TOM'],
  ['THRU:ANN REP:BOB TO:ANN REP:BOB DATA:CAT TO:ANN REP:BOB DATA:CAT TIS:TOM', 'TO ANN TO BOBCAT TIS TOM'],
  ['TWAS:318 - TWAS:318 DATA:013 TWAS:318', 'TWAS 318013'],
])('%s is read as %s', (words, text) => {
  expect(formatFrame(readFrame(slotsOf(words)))).toBe(text);
});

test.each([
  ['BOBCAT', 'individual'],
  ['BOB', null],
  ['BOBCAT7', null],
  ['BOBCAT~~~', null],
  ['FLEET', 'net'],
  ['OTHERS', null],
  ['@?@', 'all'],
  ['@T@', 'all'],
  ['@B@', null],
  ['@@?', 'any'],
  ['@AT', 'any'],
  ['@IT', null],
  ['B??CAT', 'any'],
  ['@@@', null],
])('to BOBCAT, a call to %s is %s', (called, kind) => {
  const nets = [
    { address: 'FLEET', members: ['BOBCAT'] },
    { address: 'OTHERS', members: ['ANN'] },
  ];
  expect(callKind(called, { ...DEFAULT_ALE_SETTINGS, address: 'BOBCAT', nets })).toBe(kind);
});

test.each([
  'TO BOB',
  'TO B-B TIS TOM',
  'TO ABCDEFGHIJKLMNOP TIS TOM',
  'TO BOB TIS @?@',
  'TO BOB AMD "é" TIS TOM',
  `TO BOB AMD ${'A'.repeat(91)} TIS TOM`,
  'TO BOB FROM TOM TIS TOM',
])('%s is refused', (text) => {
  expect(() => parseFrame(text)).toThrow(InputError);
});

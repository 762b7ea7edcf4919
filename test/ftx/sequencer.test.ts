import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { operator, SLOT_MS } from '../support/operator.ts';

function afterOurRr73(settings) {
  const op = operator(settings).do('callCq');
  op.sends();
  op.hears('K1ABC W9XYZ EN37').sends();
  op.hears('K1ABC W9XYZ R-10').sends();
  return op;
}

function awaitingClose() {
  const op = operator().clicks('CQ W9XYZ EN37');
  op.sends();
  op.hears('K1ABC W9XYZ -10').sends();
  return op;
}

describe('a plain QSO', () => {
  test('answering a CQ', () => {
    const op = operator().clicks('CQ W9XYZ EN37');
    expect(op.sends()).toBe('W9XYZ K1ABC FN42');
    expect(op.hears('K1ABC W9XYZ -10', { snrDb: -3 }).sends()).toBe('W9XYZ K1ABC R-03');
    expect(op.log()).toEqual([]);
    expect(op.hears('K1ABC W9XYZ RR73', { snrDb: 5 }).sends()).toBe('W9XYZ K1ABC 73');
    expect(op.log()).toEqual([['W9XYZ', 'EN37', -3, -10]]);
    expect(op.sends()).toBeNull();
    expect(op.said('trace')).toMatch(/W9XYZ gives us -10: next is Tx 3/);
  });

  test.each(['RR73', 'RRR'])('calling CQ, and closing with %s', (closing) => {
    const op = operator({ closing }).do('callCq');
    expect(op.sends()).toBe('CQ K1ABC FN42');
    expect(op.hears('K1ABC W9XYZ EN37').hears('K1ABC G4ABC IO91').sends()).toBe('W9XYZ K1ABC -07');
    expect(op.hears('K1ABC W9XYZ R-10').sends()).toBe(`W9XYZ K1ABC ${closing}`);
    expect(op.log()).toEqual([['W9XYZ', 'EN37', -7, -10]]);
  });

  test('we send in the slot after theirs, and move to their frequency unless Tx is held', () => {
    expect(operator().clicks('CQ W9XYZ EN37', { slotMs: SLOT_MS }).state.parity).toBe('even');
    for (const holdTxOffset of [false, true]) {
      expect(operator({ holdTxOffset }).clicks('CQ W9XYZ EN37').actions).toContainEqual({
        type: 'moveTo',
        offsetHz: 1000,
        movesTx: !holdTxOffset,
      });
    }
  });

  test('a report that has been sent does not change', () => {
    expect(awaitingClose().hears('K1ABC W9XYZ -10', { snrDb: 9 }).sends()).toBe('W9XYZ K1ABC R-07');
  });

  test('Tx 5 and Tx 6 can be reworded, but only to what can be sent', () => {
    expect(operator().do('setText', { step: 6, text: 'cq dx k1abc fn42' }).do('callCq').sends()).toBe(
      'CQ DX K1ABC FN42',
    );
    expect(awaitingClose().do('setText', { step: 5, text: 'TNX 73 GL' }).hears('K1ABC W9XYZ RR73').sends()).toBe(
      'TNX 73 GL',
    );
    expect(() => operator().do('setText', { step: 5, text: 'THANK YOU VERY MUCH' })).toThrow(/cannot be sent/);
  });

  test('nothing can be sent without the calls that it needs', () => {
    expect(() => operator({ myCall: '' }).do('callCq')).toThrow(/your call sign/);
    expect(() => operator().do('selectStep', { step: 2 }).do('enableTx', { isOn: true })).toThrow(/needs a DX call/);
  });

  test('a doubtful decode moves nothing and logs nothing', () => {
    const op = awaitingClose().hears('K1ABC W9XYZ RR73', { isDoubtful: true });
    expect([op.log(), op.sends()]).toEqual([[], 'W9XYZ K1ABC R-07']);
  });

  test('a sign-off before the reports is not logged', () => {
    const op = operator().clicks('CQ W9XYZ EN37');
    op.sends();
    expect(op.hears('K1ABC W9XYZ RR73').log()).toEqual([]);
  });
});

describe('the operator starts every QSO', () => {
  test('after a logged QSO, a new caller is not answered and CQ does not resume', () => {
    const op = afterOurRr73();
    expect([op.hears('K1ABC G4ABC IO91').sends(), op.sends()]).toEqual([null, null]);
  });

  test('whatever is heard, an idle station sends nothing, and one command logs at most one QSO', async () => {
    const rest = fc.constantFrom('EN37', '-10', 'R-10', 'RRR', 'RR73', '73');
    const message = fc
      .tuple(fc.constantFrom('K1ABC', 'K1ABC', 'N0OTH'), fc.constantFrom('W9XYZ', 'G4ABC'), rest)
      .map((parts) => parts.join(' '));
    const band = fc.array(fc.array(message, { maxLength: 3 }), { minLength: 30, maxLength: 30 });
    for (const slots of await fc.sample(band, { seed: 1, numRuns: 150 })) {
      const play = (op) => slots.map((texts) => texts.reduce((same, text) => same.hears(text), op).sends());
      expect(play(operator()).filter(Boolean)).toEqual([]);
      for (const op of [operator().do('callCq'), operator().clicks('CQ W9XYZ EN37')]) {
        // The watchdog's six minutes are twelve of our slots.
        expect(play(op).slice(12).filter(Boolean)).toEqual([]);
        expect(op.log().length).toBeLessThanOrEqual(1);
      }
    }
  });

  test('Halt also cancels the repeat of a closing message', () => {
    expect(afterOurRr73().do('halt', { reason: 'Esc' }).hears('K1ABC W9XYZ R-10').sends()).toBeNull();
  });
});

describe('faults met in the field', () => {
  test('a station that works someone else is called only up to the repeat limit', () => {
    const op = operator({ maxRepeats: 3 }).clicks('CQ W9XYZ EN37');
    const sent = Array.from({ length: 10 }, () => op.hears('G4ABC W9XYZ -12').sends());
    expect(sent.filter(Boolean)).toHaveLength(3);
    expect(op.said('stopped')).toMatch(/3 times/);
  });

  test('... and not at all once that QSO is on our own frequency', () => {
    const op = operator({ txOffsetHz: 1010 }).clicks('CQ W9XYZ EN37');
    op.sends();
    expect(op.hears('G4ABC W9XYZ -12').sends()).toBeNull();
  });

  test('being asked for the same thing again resets neither the repeat count nor the watchdog', () => {
    for (const [settings, count, reason] of [
      [{ maxRepeats: 4 }, 4, /4 times/],
      [{ maxRepeats: 30, watchdogMinutes: 3 }, 6, /watchdog/],
    ]) {
      const op = operator(settings).do('callCq');
      expect(Array.from({ length: 40 }, () => op.hears('K1ABC W9XYZ EN37').sends()).filter(Boolean)).toHaveLength(
        count,
      );
      expect(op.said('stopped')).toMatch(reason);
      expect(op.do('enableTx', { isOn: true }).sends()).toBe('W9XYZ K1ABC -07');
    }
  });

  test('RR73 needs no answer, and sign-offs are not answered with sign-offs', () => {
    expect(afterOurRr73().sends()).toBeNull();
    expect(afterOurRr73().hears('K1ABC W9XYZ 73').sends()).toBeNull();
    const op = awaitingClose();
    op.hears('K1ABC W9XYZ RR73').sends();
    expect(op.hears('K1ABC W9XYZ RR73').sends()).toBeNull();
  });

  test('a closing message is repeated when asked for, three times at most', () => {
    const op = afterOurRr73();
    expect(Array.from({ length: 5 }, () => op.hears('K1ABC W9XYZ R-10').sends())).toEqual([
      ...Array(3).fill('W9XYZ K1ABC RR73'),
      null,
      null,
    ]);
  });

  test('while we call CQ again, a repeated R-10 gets RR73 and no second log entry', () => {
    const op = afterOurRr73().do('callCq');
    op.sends();
    expect([op.hears('K1ABC W9XYZ R-10').sends(), op.sends()]).toEqual(['W9XYZ K1ABC RR73', 'CQ K1ABC FN42']);
    expect(op.log()).toHaveLength(1);
  });

  test('RRR is answered with 73 and logged, and 73 is repeated if RRR is', () => {
    const op = awaitingClose();
    expect([op.hears('K1ABC W9XYZ RRR').sends(), op.hears('K1ABC W9XYZ RRR').sends()]).toEqual([
      'W9XYZ K1ABC 73',
      'W9XYZ K1ABC 73',
    ]);
    expect(op.log()).toHaveLength(1);
  });

  test('a caller who opens with a report is logged once, with no grid, and not called again', () => {
    const op = operator().do('callCq');
    expect(op.hears('K1ABC W9XYZ -10').sends()).toBe('W9XYZ K1ABC R-07');
    op.hears('K1ABC W9XYZ RR73').sends();
    expect(op.do('callCq').hears('K1ABC W9XYZ -10').sends()).toBe('CQ K1ABC FN42');
    expect(op.log()).toEqual([['W9XYZ', '', -7, -10]]);
  });

  test('of a message for two stations, only our half counts', () => {
    const op = operator().clicks('CQ KH1/KH7Z');
    op.sends();
    expect(op.hears('W9XYZ RR73; K1ABC <KH1/KH7Z> -08').sends()).toBe('<KH1/KH7Z> K1ABC R-07');
    expect(op.log()).toEqual([]);
    expect(op.hears('K1ABC RR73; W9XYZ <KH1/KH7Z> -20').log()).toEqual([['KH1/KH7Z', '', -7, -8]]);
  });

  test('the call comes from the decoded fields, and is never our own', () => {
    for (const text of ['CQ POTA W9XYZ EN37', 'CQ DX W9XYZ EN37', 'G4ABC W9XYZ RR73'])
      expect(operator().clicks(text).sends()).toBe('W9XYZ K1ABC FN42');
    expect(operator().clicks('G4ABC W9XYZ RR73').state.contact.grid).toBe('');
    expect(() => operator().clicks('W9XYZ K1ABC -10')).toThrow(/your own call/);
    expect(() => operator().do('setDx', { call: 'K1ABC', grid: '' })).toThrow(/your own call/);
    expect(() => operator().clicks('TNX 73 GL')).toThrow(/names no station/);
  });

  test.each([
    ['K1ABC/P', 'G4ABC/P', 'G4ABC/P K1ABC/P FN42'],
    ['K1ABC/R', 'G4ABC/P', '<G4ABC/P> K1ABC/R FN42'],
    ['PJ4/K1ABC', 'W9XYZ', '<W9XYZ> PJ4/K1ABC'],
    ['K1ABC', 'YW18FIFA', '<YW18FIFA> K1ABC FN42'],
    ['K1ABC/P', 'YW18FIFA', '<YW18FIFA> K1ABC/P FN42'],
    ['HL1/K1ABC', 'PJ4/W9XYZ', '<PJ4/W9XYZ> HL1/K1ABC'],
  ])('%s works %s, and both log the whole call', (caller, runner, opening) => {
    const [a, b] = [operator({ myCall: caller }), operator({ myCall: runner }).do('callCq')];
    const first = a.clicks(b.sends()).sends();
    expect(first).toBe(opening);
    for (let text = first, turn = 0; text !== null; turn++) text = [b, a][turn % 2].hears(text).sends();
    expect([a.log().map(([call]) => call), b.log().map(([call]) => call)]).toEqual([[runner], [caller]]);
  });
});

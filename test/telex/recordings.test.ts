import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, lacksShared, scratchFolder, SHARED, sparks } from '../support/programs.ts';

const decoded = (mode, ...files) => jsonLines(sparks(['decode', '--mode', mode, '--json', ...files]).stdout);
const shared = (name) => join(SHARED, 'recordings', name);

test.skipIf(lacksShared())('the recordings give their texts', () => {
  const [navtex, wikipedia] = decoded(
    'navtex',
    shared('sitor/navtex-mondolfo.wav'),
    shared('sitor/fec-slow-clock.wav'),
  );
  expect(navtex).toMatchObject({
    mode: 'navtex',
    id: 'EE39',
    subject: 'Weather forecast',
    complete: false,
    errorRate: 0,
  });
  expect(navtex.text).toContain(readFileSync(shared('sitor/navtex-mondolfo.txt'), 'utf8').trim());
  expect(wikipedia.text).toBe('WELCOME TO WIKIPEDIA, THE FREE ENCYCLOPEDIA THAT ANYONE CAN EDIT.');
  expect(sparks(['decode', '--mode', 'sitor-a', shared('sitor/arq-changeover.wav')]).stdout).toBe('W4K\n');
  expect(decoded('dsc', shared('dsc/two-calls.wav'))).toMatchObject([
    { from: '005030001', to: '002320001', ending: 'request', hz: 1700, text: expect.stringContaining('8291.0 kHz') },
    { from: '002320001', to: '005030001', ending: 'acknowledgement' },
  ]);
});

test('encode writes NAVTEX and mode B, which decode reads', () => {
  using folder = scratchFolder();
  const [navtex, selective] = [folder.file('n.wav'), folder.file('s.wav')];
  sparks(['encode', '--mode', 'navtex', '--id', 'ga12', '--hz', 1000, '--rate', 8000, '-o', navtex, '-'], {
    input: 'Wreck\r\n51-30N 002-15W\n',
  });
  sparks(['encode', '--mode', 'sitor-b', '--to', 32610, '-o', selective, 'call', 'me']);
  expect(decoded('navtex', navtex, selective)).toMatchObject([
    {
      file: navtex,
      text: 'ZCZC GA12\nWRECK\n51-30N 002-15W\nNNNN',
      complete: true,
      hz: 1000,
      positions: [{ latitudeDeg: 51.5, longitudeDeg: -2.25 }],
    },
    { text: 'CALL ME', to: '32610', hz: 1700 },
  ]);
});

test.each([
  [['encode', '--mode', 'dsc', '-o', '-', 'X'], /'dsc' is invalid/],
  [['encode', '--mode', 'navtex', '-o', '-', '5°N'], /cannot carry °/],
  [['encode', '--mode', 'sitor-b', '--to', '12', '-o', '-', 'X'], /4, 5 or 9 digits/],
  [['link-test', '--mode', 'sitor-a', '--snr', 9, '-'], /cannot carry \$/],
])('%j is refused in one line', (args, reason) => {
  const { status, stderr } = sparks(args, { input: '$5' });
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(reason)]]);
});

import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { jsonLines, lacks, parseJt9, run, scratchFolder, sparks } from '../support/programs.ts';
import { openPty } from '../support/pty.ts';
import { slotOf } from '../support/signals.ts';

const TEXTS = ['CQ K1ABC FN42', 'K1ABC W9XYZ -10', 'CQ PJ4/K1ABC', 'W9XYZ <PJ4/K1ABC> R-09'];
const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());

function save(name, bytes) {
  writeFileSync(folder.file(name), bytes);
  return folder.file(name);
}

const slot = slotOf(
  'ft8',
  TEXTS.map((text, index) => ({ text, hz: 400 + 700 * index, snr: -12 + index })),
);
const wav = formatWav(slot, 12_000);
const clean = save('260101_123445.wav', wav);
const decode = (...args) => jsonLines(sparks(['decode', '--mode', 'ft8', '--json', ...args]).stdout);
const texts = (...args) => decode('--depth', 'fast', ...args).map(({ text }) => text);

function chunk(name, body) {
  const header = Buffer.alloc(8, name);
  header.writeUInt32LE(body.length, 4);
  return Buffer.concat([header, Buffer.from(body), Buffer.alloc(body.length % 2)]);
}

function withDataSize(size) {
  const copy = Buffer.from(wav);
  for (const at of [4, 40]) copy.writeUInt32LE(size, at);
  return copy;
}

describe('decode', () => {
  test('prints JSON, or what jt9 prints', () => {
    expect(decode(clean)[0]).toEqual({
      file: clean,
      mode: 'ft8',
      text: TEXTS[0],
      snr: -12,
      dt: expect.closeTo(0, 1),
      hz: 400,
      slotSeconds: 0,
      aPriori: 0,
      doubtful: false,
    });
    const { stdout, status } = sparks(['decode', '--mode', 'ft8', clean]);
    expect([status, stdout.split('\n')[0]]).toEqual([0, '123445 -12  0.0  400 ~  CQ K1ABC FN42']);
    expect(parseJt9(stdout).map(({ text }) => text)).toEqual(TEXTS);
  });

  test.skipIf(lacks('sox')).each([
    ['-r 48000 -b 24 -c 2', ''],
    ['-r 44100 -e float -b 32', ''],
    ['-r 8000 -e u-law', 'gain 15'],
    ['-r 8000 -e a-law', 'gain 15'],
    ['-r 11025 -b 8', 'gain 20'],
    ['-r 96000 -b 32', ''],
    ['-e float -b 64', ''],
    ['-B', ''],
    ['', 'remix 0 1'],
    ['', 'remix 1 1i'],
    ['', 'dcshift 0.3'],
  ])('reads what sox writes with "%s" and "%s"', (format, effects) => {
    const [before, after] = [format, effects].map((text) => text.split(' ').filter(Boolean));
    run('sox', ['-R', clean, ...before, folder.file('sox.wav'), ...after]);
    expect(texts(folder.file('sox.wav'))).toEqual(TEXTS);
  });

  test.each(
    Object.entries({
      'extra chunks': Buffer.concat([
        wav.subarray(0, 12),
        chunk('auxi', 'odd'),
        wav.subarray(12, 36),
        chunk('LIST', 'INFOdata'),
        wav.subarray(36),
        chunk('LIST', 'after'),
      ]),
      'a size of 0': withDataSize(0),
      'a size of FFFFFFFF': withDataSize(0xffff_ffff),
      'its end missing': wav.subarray(0, -20_001),
    }),
  )('reads a file with %s', (_name, bytes) => expect(texts(save('odd.wav', bytes))).toEqual(TEXTS));

  test('decodes every slot of a long recording, also one that does not start on a slot', () => {
    const long = Float32Array.from({ length: 3 * slot.length }, (_, index) => slot[index % slot.length]);
    expect(
      decode('--depth', 'fast', save('long.wav', formatWav(long, 12_000))).map(({ slotSeconds }) => slotSeconds),
    ).toEqual([0, 15, 30].flatMap((seconds) => TEXTS.map(() => seconds)));
    expect(texts(save('late.wav', formatWav(long.subarray(8.7 * 12_000), 12_000)))).toEqual([...TEXTS, ...TEXTS]);
  });

  test('mentions alignment when nothing decodes', () => {
    const { status, stdout, stderr } = sparks([
      'decode',
      '--mode',
      'ft8',
      save('noise.wav', formatWav(slotOf('ft8', []), 12_000)),
    ]);
    expect([status, stdout, stderr]).toEqual([0, '', expect.stringMatching(/aligned/)]);
  });

  test('each file stands alone unless --sequence is given, on any number of threads', () => {
    const later = save('later.wav', formatWav(slotOf('ft8', [{ text: TEXTS[3], hz: 900, snr: -5 }]), 12_000));
    for (const threads of [1, 3])
      expect(texts('--threads', threads, clean, later)).toEqual([...TEXTS, 'W9XYZ <...> R-09']);
    expect(texts('--sequence', clean, later).at(-1)).toBe(TEXTS[3]);
    expect(texts('--my-call', 'w9xyz', '--dx-call', 'PJ4/K1ABC', later)).toEqual([TEXTS[3]]);
  });

  test('a bad file does not cost the good ones', () => {
    const { status, stdout } = sparks(['decode', '--mode', 'ft8', '--json', save('bad.wav', 'text'), clean]);
    expect([status, jsonLines(stdout).length]).toEqual([2, TEXTS.length]);
  });
});

describe('encode and channel', () => {
  test.each([
    ['ft8', 12_000, 15],
    ['ft4', 48_000, 7.5],
  ])('%s at %d samples/s is a whole slot that decodes, once', (mode, rate, seconds) => {
    sparks(['encode', '--mode', mode, '--rate', rate, '--hz', 777, '-o', folder.file('out.wav'), 'cq k1abc fn42']);
    expect(readFileSync(folder.file('out.wav'))).toHaveLength(44 + 2 * rate * seconds);
    expect(jsonLines(sparks(['decode', '--mode', mode, '--json', folder.file('out.wav')]).stdout)).toMatchObject([
      { text: TEXTS[0], hz: 777 },
    ]);
  });

  test('--tones prints the tones', () => {
    expect(sparks(['encode', '--mode', 'ft8', '--tones', TEXTS[0]]).stdout).toBe(
      '3140652000000001005476704606021533433140652736011047517007334745455133543140652\n',
    );
  });

  test('the channel is repeatable by its seed', () => {
    const pass = (seed) =>
      sparks(['channel', '--snr', 0, '--doppler', 1, '--delay', 2, '--seed', seed, clean, '-'], { encoding: 'hex' })
        .stdout;
    expect([pass(1) === pass(1), pass(1) === pass(2)]).toEqual([true, false]);
  });
});

test.each([
  [['decode', '--mode', 'ft8', save('empty.wav', '')], /empty/],
  [['decode', '--mode', 'ft8', save('words.wav', 'these are words, not audio')], /not a WAV/],
  [['decode', '--mode', 'ft8', save('song.wav', 'ID3 and more besides')], /MP3/],
  [['decode', '--mode', 'ft8', save('header.wav', wav.subarray(0, 30))], /cut short/],
  [['decode', '--mode', 'ft8', save('bare.wav', wav.subarray(0, 44))], /no audio/],
  [['decode', '--mode', 'ft8', folder.file('absent.wav')], /absent.wav: no such file/],
  [['decode', '--mode', 'ft8', folder.path], /directory/],
  [['decode', '--mode', 'ft9', clean], /one of ft8, ft4/],
  [['decode', clean], /--mode/],
  [['decode', '--mode', 'ft8', '--threads', '0', clean], /--threads/],
  [['encode', '--mode', 'ft8', '--tones', 'FAR TOO LONG FOR FREE TEXT'], /cannot be sent/],
  [['encode', '--mode', 'ft8', 'CQ K1ABC'], /-o OUT.wav/],
  [['encode', '--mode', 'ft8', '-o', folder.file('no/such.wav'), 'CQ K1ABC'], /no such file/],
  [['channel', '--snr', 'loud', clean, '-'], /--snr/],
  [['channel', '--snr', '0', save('silent.wav', formatWav(new Float32Array(99), 8000)), '-'], /silent/],
  [['rig', '--driver', 'tbus', '--port', folder.file('tty'), 'tune', '8176.5', 'usb'], /tty cannot be opened/],
  [['rig', '--driver', 'tbus', '--port', folder.file('tty'), 'tune', '8176.505', 'usb'], /steps of 10 Hz/],
  [['rig', '--driver', 'tbus', '--port', folder.file('tty'), 'scan-go', '16'], /0 to 15/],
  [
    ['rig', '--driver', 'hamlib', '--model', '1035', '--port', folder.file('tty'), 'tune', '14074', 'usb'],
    /tty is not connected/,
  ],
  [['--data-dir', folder.path, 'log', 'import', clean], /no ADIF records/],
  [['decoed'], /unknown command/],
])('bad input gets one line and exit 2 (%#)', (args, cause) => {
  const { status, stdout, stderr } = sparks(args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^sparks: [^\n]+\n$/)]);
  expect(stderr).toMatch(cause);
});

test.skipIf(lacks('socat')).each([
  ['tune 8176.5 usb', 'c22400817650 c32400817650'],
  ['tune 8417 telex --tx 8377', 'c21400841700 c31400837700'],
  ['--unit receiver tune 2182 am', 'c23400218200'],
  ['--unit transmitter --coding binary --step-hz 1 --order least-first tune 4200 cw', 'c34440164000'],
  ['--unit broadcast reset', 'ff00'],
  ['--unit receiver scan-set 3 8414.5 telex', 'c2851300841450'],
  ['--unit receiver scan-next', 'c290'],
  ['--unit receiver scan-clear', 'c2a0'],
  ['--unit receiver scan-go 3', 'c2b103'],
])('T-BUS "%s" arrives on a pty as %s', async (command, bytes) => {
  await using pty = await openPty(folder.file('radio'));
  expect(sparks(['rig', '--driver', 'tbus', '--port', pty.path, ...command.split(' ')])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/sent, not read back/),
  });
  await expect.poll(() => pty.received().toString('hex')).toBe(bytes.replaceAll(' ', ''));
});

test.each([
  [['decode', '--mode', 'ft8'], 1000],
  [['log', 'import'], 400],
  [['mail', 'queue'], 25],
])('%j refuses a file of over %i MB without reading it', (args, megabytes) => {
  using scratch = scratchFolder();
  writeFileSync(scratch.file('huge'), '');
  truncateSync(scratch.file('huge'), 1e6 * megabytes + 1);
  const { status, stderr } = sparks([
    ...args,
    scratch.file('huge'),
    ...(args[0] === 'decode' ? [] : ['--data-dir', scratch.path]),
  ]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(new RegExp(`^sparks: .*huge: it is over ${megabytes} MB\\n$`)),
  ]);
});

import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { parsePackets } from '../../src-main/modes/stt/commands/notation.ts';
import { decodePacket, encodePacket } from '../../src-main/modes/stt/commands/packet.ts';
import { Context } from '../../src-main/modes/stt/receiver.ts';
import { fromHex, toHex } from '../../src-main/modes/stt/rx37/code.ts';
import { describeStt } from '../../src-shared/stt-words.ts';
import { REPEATER_STATES } from '../../src-shared/stt.ts';

const NOW_MS = Date.UTC(2022, 3, 28, 12, 34, 56);
const [WHEN, TIME] = ['2022-04-28T12:34:56Z', '2AC458F0'];
const [DB0BLN, DC7GB, CQ] = ['10D68801', '10F8A33A', '0E4F2580'];
const OK = '51CEA093';

const tidy = (hex) => toHex(fromHex(hex));
const read = (hex) => decodePacket(fromHex(hex));
const typed = (text) => parsePackets(text, NOW_MS).map(toHex);

test.each([
  ['QRZ DB0BLN', DB0BLN],
  ['QRZ DC7GB TO DB0BLN', DC7GB + DB0BLN],
  ['QRZ 999999', '98EDE0C8'],
  ['MODE 1.3', 'F0 13'],
  ['QRG 145600 kHz', 'F1 000238C0'],
  ['QRG 2147483647 kHz', 'F1 7FFFFFFF'],
  ['QTH JO62OM', 'F2 2B1C213B'],
  ['QTH 52.5N 13.2E', 'F2 348000 0D3332'],
  ['QTH 33.9249S 70.6693W', 'F2 21ECC7 46AB57'],
  ['QTE 270 -93 dBm', 'F3 872F'],
  ['QTE 359 -14 dBm', 'F3 B3FE'],
  ['QTE 0 -138 dBm', 'F3 0002'],
  ['QTE 0 -135 dBm', 'F3 0005'],
  ['QTE 1 no antenna', 'F3 0081'],
  ['QTE 1 no value', 'F3 0080'],
  [`QTR ${WHEN}`, `F4 ${TIME}`],
  ['QTR 2099-12-31T23:59:59Z', 'F4 BF92F7FF'],
  [`QTC ${WHEN}: Ok!`, `F5 ${TIME} FF FF ${OK}`],
  [`QTC ${WHEN} TO DC7GB: Ok!`, `F5 ${TIME} FF ${DC7GB} ${OK}`],
  [`QTC ${WHEN} FROM DB0BLN TO DC7GB: Ok!`, `F5 ${TIME} ${DB0BLN} ${DC7GB} ${OK}`],
  ['INFO Tom, Berlin.', 'F7 6D2C05361D633227AB20'],
  ['INFO Tom', 'F7 6D2C0000'],
  ['DATA ABCD', 'F9 00 ABCD'],
  ['DATA #255 AB', 'F9 01 FF AB'],
  ['DATA #65535 AB', 'F9 02 FFFF AB'],
  [`DATA #16777215 ${'AB'.repeat(64)}`, `F9 03 FFFFFF ${'AB'.repeat(64)}`],
  ['QAM 99999 9', 'FB C5DC C5DC'],
  ['LINK off', 'FD 00'],
  ['LINK priority', 'FD 06'],
  ['QRU 1234', 'FF 1234'],
  ...Object.entries({ QRG: 'F1', QTH: 'F2', QTE: 'F3', QTR: 'F4', QTC: 'F5', INFO: 'F7', QRU: 'FF' }),
])('%s is %s', (text, hex) => {
  expect([describeStt(read(hex)), typed(text)]).toEqual([text, [tidy(hex)]]);
});

const STAT = `${WHEN}, reset status 1, restarts 2, keyed 3600 s, free RAM 291`;
test.each([
  ['FA 10 2F', 'TELE -93 dBm'],
  ['FA 10 BF 10 DF 10 E1 82 ABCD', 'TELE analog 1 = 63 | analog 2 = 31 | analog 3 = 1 | user block ABCD'],
  [
    'FA 75 7E 80 0A 11 03 14 02',
    'TELE -14 dBm, squelch open, audio present, RelaisLink, clock good, DL7HD type, threshold control, zero offset 15.24 mV, threshold -120 dBm, flutter 2/s, user bits 0101',
  ],
  [`FC ${DC7GB} ${CQ}`, 'QSP DC7GB'],
  [`FC ${DC7GB} ${DB0BLN} 03 2F`, 'QSP DC7GB TO DB0BLN, -93 dBm'],
  [`FC ${DC7GB} ${CQ} 00 2F 348000 0D3332 ${OK}`, 'QSP DC7GB, -93 dBm, 52.5N 13.2E, INFO Ok!'],
  [`FC ${DC7GB} ${DB0BLN} 40 2F FF0000 FF0000 ${TIME} ${OK}`, `QSP DC7GB TO DB0BLN, -93 dBm, QTC ${WHEN} Ok!`],
  [`FC ${DC7GB} ${CQ} 80 00 FF0000 FF0000 ${TIME} ${OK}`, `QSP DC7GB, no value, QST ${WHEN} Ok!`],
  [`FC ${DC7GB} ${CQ} C0 2F FF0000 FF0000 AB`, 'QSP DC7GB, -93 dBm, DATA AB'],
  [
    `F8 ${TIME} 01 02 0E10 0123 010203040506 0102030405060708090A0B0C`,
    `STAT daily ${STAT}, setup 1 2 3 4 5 6, opened by 1 tone: 1, opened by 2 tones: 2, opened by 3 tones: 3, opened by 6 tones: 4, opened by STT: 5, opened by RelaisLink: 6, opened by EchoLink: 7, QRX announcements: 8, signal reports: 9, tone count errors: 10, extended hang times: 11, flutter cut-offs: 12`,
  ],
  [`F8 ${TIME} 01 02 0E10 2123 ${'FFFFFFFF'.repeat(12)}`, `STAT total ${STAT}, opened by 1 tone: 4294967295,`],
  [`F8 ${TIME} 01 02 0E10 3123 ${'AB'.repeat(14)}`, `STAT user 2 ${STAT}, ${'AB'.repeat(14)}`],
])("a repeater's %s is read and written again", (hex, text) => {
  expect(describeStt(read(hex))).toContain(text);
  expect(toHex(encodePacket(read(hex)))).toBe(tidy(hex));
});

test('reserved codes are reported, and never sent', () => {
  const opcodes = Array.from({ length: 0xef - 0x98 }, (_, index) => (0x99 + index).toString(16));
  const operands = [
    'F1 80000000',
    'F3 B400',
    'F4 02000000',
    'FD 07',
    'FD 09',
    'FA 05',
    'F9 04 00',
    'F0',
    'F9',
    'FA',
    'FB',
    'FC',
  ];
  for (const hex of [...opcodes, 'F6 00', 'FE', ...operands, `FC ${DC7GB} ${CQ} 10 2F`])
    expect(read(hex)).toMatchObject({ name: 'RESERVED', hex: tidy(hex) });
  expect(describeStt(read('FA 30 7F 4E 80'))).toBe('TELE reserved strength, reserved state 4E, reserved bit 7');
  for (const hex of ['FA 10 7F', 'FA 20 2F 4E', 'FA 20 2F 00', 'FA 20 2F 83', 'FA 30 2F 80 20']) {
    expect(() => encodePacket(read(hex))).toThrow(/^TELE: /);
    expect(() => typed(`TELE ${hex.slice(3)}`)).toThrow(/^TELE: /);
  }
  expect(Object.keys(REPEATER_STATES)).toHaveLength(30);
});

test.each([
  ['10D688', /ends within/],
  [`${DB0BLN} ${CQ} 00`, /too long for QRZ/],
  ['00000000', /blank/],
  [`F2 ${DB0BLN}`, /not a locator/],
  ['F2 5A0000 000000', /latitude/],
  ['F4 BF92F800', /year/],
  [`F4 ${(((22 * 12 + 1) * 31 + 29) * 86_400).toString(16)}`, /month 2 has no day 30/],
  ['FA FF 00', /ends within/],
  [`F7 ${'0000'.repeat(33)}`, /66 bytes/],
])('%s is invalid', (hex, reason) => {
  expect(read(hex)).toMatchObject({ name: 'INVALID', reason: expect.stringMatching(reason) });
});

test('typed commands are split at line ends and before names, and mistakes are named', () => {
  expect(typed('QRZ dc7gb;QTR now\r\nQTC Ok!')).toEqual([DC7GB, `F4${TIME}`, `F5${TIME}FFFF${OK}`]);
  expect(typed('DC7GB\nOk!')).toEqual([DC7GB, `F7${OK}`]);
  expect(describeStt(read(typed('INFO a; b; QRZED')[0]))).toBe('INFO a; b; QRZED');
  expect(typed('QTH -90, 180')).toEqual(['F259FFFFB3FFFE']);
  expect([typed(`INFO A${'a'.repeat(95)}`)[0].length, typed(`QTC A${'a'.repeat(77)}`)[0].length]).toEqual([130, 118]);
  expect(() => typed(`INFO A${'a'.repeat(96)}`)).toThrow(/too long.* 96 fit/);
  expect(() => typed(`QTC A${'a'.repeat(78)}`)).toThrow(/too long.* 78 fit/);
  expect(() => typed('QRG 145.6')).toThrow(/QRG takes a whole number of kHz/);
  expect(() => typed('QTH 91N 0E')).toThrow(/beyond 90/);
  expect(() => typed('QTR 2023-02-29T00:00:00')).toThrow(/no such time/);
  expect(() => typed('QTR 2008-12-31T00:00:00')).toThrow(/2009 to 2099/);
});

test('any packet is described, and whatever may be sent again reads the same', () => {
  const random = new Random(1);
  const pieces = [DC7GB, TIME, OK, '2B1C213B', 'C5DC', '348000', '00', '01', '10', '2F', '80', 'FF'];
  const anyByte = () => toHex(Uint8Array.of(random.between(0, 256)));
  const names = new Set();
  for (let round = 0; round < 7000; round++) {
    const parts = Array.from({ length: random.pick([0, 1, 1, 2, 3, 4, 5, 14]) }, () =>
      random.uniform() < 0.2 ? anyByte() : random.pick(pieces),
    );
    const command = read(
      random.pick([DC7GB, anyByte(), ...Array.from('0123456789ABCDEF', (digit) => `F${digit}`)]) + parts.join(''),
    );
    const text = describeStt(command);
    expect(text).toMatch(/^[ -~]+$/);
    if ('reason' in command || /reserved|idle|unkeyed/.test(text)) continue;
    expect(decodePacket(encodePacket(command))).toEqual(command);
    names.add(command.name);
  }
  expect(names.size).toBe(15);
});

test('packets belong to the last QRZ, and another version blocks them, until the signal is lost for 3 s', () => {
  const context = new Context();
  const hear = (seconds, hex) => {
    const { command, station } = context.read({ packet: fromHex(hex), seconds, endSeconds: seconds + 1 });
    return `${station} ${command.name}`;
  };
  const script = [
    [0, 'FA102F', 'null TELE'],
    [1, DB0BLN, 'DB0BLN QRZ'],
    [4.9, 'FA102F', 'DB0BLN TELE'],
    [9, 'FA102F', 'null TELE'],
    [10, 'F020', 'null MODE'],
    [11, DC7GB, 'null BLOCKED'],
    [12, 'F01F', 'null MODE'],
    [13, DC7GB, 'DC7GB QRZ'],
    [14, 'F000', 'DC7GB MODE'],
    [15, 'FA102F', 'DC7GB BLOCKED'],
    [20, 'FA102F', 'null TELE'],
  ];
  expect(script.map(([seconds, hex]) => hear(seconds, hex))).toEqual(script.map((line) => line[2]));
});

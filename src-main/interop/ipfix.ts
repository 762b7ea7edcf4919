// PSK Reporter's packets, which are IPFIX (RFC 7011) with the service's own elements.

export interface Receiver {
  call: string;
  grid: string;
  software: string;
  antenna: string;
}

export interface Spot {
  call: string;
  grid: string;
  frequencyHz: number;
  snrDb: number;
  mode: string;
  slotMs: number;
}

const VERSION = 10;
const ENTERPRISE = 30_351;
const STRING = 0xffff;
const [RECEIVER_ID, SENDER_ID] = [0x9992, 0x9993];
const [TEMPLATE_SET, OPTIONS_TEMPLATE_SET] = [2, 3];
const FLOW_START_SECONDS = 150;
const DECODED_AUTOMATICALLY = 1;

function unsigned(size: number, value: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

const shorts = (...values: number[]): Buffer[] => values.map((value) => unsigned(2, value));
const element = (id: number, size: number): Buffer[] => [...shorts(0x8000 + id, size), unsigned(4, ENTERPRISE)];

function string(value: string): Buffer {
  const bytes = Buffer.from(value).subarray(0, 254);
  return Buffer.concat([Buffer.of(bytes.length), bytes]);
}

function set(id: number, parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const length = 4 * Math.ceil((4 + body.length) / 4);
  return Buffer.concat([...shorts(id, length), body], length);
}

const TEMPLATES = [
  set(OPTIONS_TEMPLATE_SET, [...shorts(RECEIVER_ID, 4, 1), ...[2, 4, 8, 9].flatMap((id) => element(id, STRING))]),
  // prettier-ignore
  set(TEMPLATE_SET, [
    ...shorts(SENDER_ID, 7), ...element(1, STRING), ...element(5, 4), ...element(6, 1), ...element(10, STRING),
    ...element(3, STRING), ...element(11, 1), ...shorts(FLOW_START_SECONDS, 4),
  ]),
];

function senderRecord({ call, frequencyHz, snrDb, mode, grid, slotMs }: Spot): Buffer[] {
  const seconds = unsigned(4, Math.floor(slotMs / 1000));
  return [
    string(call),
    unsigned(4, frequencyHz),
    Buffer.of(snrDb & 0xff),
    string(mode),
    string(grid),
    Buffer.of(DECODED_AUTOMATICALLY),
    seconds,
  ];
}

export interface PacketHeader {
  utcMs: number;
  /** The number of spots sent before. */
  sequence: number;
  /** The same for the whole run. */
  randomId: number;
  hasTemplates: boolean;
}

export function spotPacket(
  { utcMs, sequence, randomId, hasTemplates }: PacketHeader,
  receiver: Receiver,
  spots: readonly Spot[],
): Buffer {
  const { call, grid, software, antenna } = receiver;
  const body = Buffer.concat([
    ...(hasTemplates ? TEMPLATES : []),
    set(RECEIVER_ID, [call, grid, software, antenna].map(string)),
    set(SENDER_ID, spots.flatMap(senderRecord)),
  ]);
  return Buffer.concat([
    ...shorts(VERSION, 16 + body.length),
    ...[Math.floor(utcMs / 1000), sequence, randomId].map((value) => unsigned(4, value)),
    body,
  ]);
}

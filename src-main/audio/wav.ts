// WAV files as recorders really leave them. The libraries on npm refuse or misread a size field that was never filled
// in, so the chunks are walked here.
import { InputError } from '../../src-shared/errors.ts';

export interface Recording {
  rateHz: number;
  /** Full scale is 1. */
  channels: Float32Array[];
}

interface Format {
  encoding: number;
  channelCount: number;
  rateHz: number;
  sampleBytes: number;
}

const PCM = 1;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const EXTENSIBLE = 0xfffe;
const MIN_RATE_HZ = 4000;
const MAX_RATE_HZ = 768_000;

const OTHER_FORMATS: [RegExp, string][] = [
  [/^ID3/, 'an MP3'],
  [/^fLaC/, 'a FLAC'],
  [/^OggS/, 'an Ogg'],
  [/^FORM/, 'an AIFF'],
];

// ITU-T G.711.
function fromALaw(byte: number): number {
  const code = byte ^ 0x55;
  const segment = (code >> 4) & 7;
  const size = segment === 0 ? 2 * (code & 15) + 1 : (2 * (code & 15) + 33) << (segment - 1);
  return (code & 0x80 ? size : -size) / 4096;
}

function fromMuLaw(byte: number): number {
  const code = ~byte;
  const size = ((2 * (code & 15) + 33) << ((code >> 4) & 7)) - 33;
  return (code & 0x80 ? -size : size) / 8192;
}

const finite = (sample: number): number => (Number.isFinite(Math.fround(sample)) ? sample : 0);

function sampleReader(view: DataView, { encoding, sampleBytes }: Format, little: boolean): (at: number) => number {
  if (encoding === PCM && sampleBytes === 1) return (at) => (view.getUint8(at) - 128) / 128;
  if (encoding === PCM && sampleBytes === 2) return (at) => view.getInt16(at, little) / 2 ** 15;
  if (encoding === PCM && sampleBytes === 3) {
    return (at) => (256 * view.getInt16(little ? at + 1 : at, little) + view.getUint8(little ? at : at + 2)) / 2 ** 23;
  }
  if (encoding === PCM && sampleBytes === 4) return (at) => view.getInt32(at, little) / 2 ** 31;
  if (encoding === FLOAT && sampleBytes === 4) return (at) => finite(view.getFloat32(at, little));
  if (encoding === FLOAT && sampleBytes === 8) return (at) => finite(view.getFloat64(at, little));
  if (encoding === A_LAW && sampleBytes === 1) return (at) => fromALaw(view.getUint8(at));
  if (encoding === MU_LAW && sampleBytes === 1) return (at) => fromMuLaw(view.getUint8(at));
  throw new InputError(`its audio is in an encoding that cannot be read (format ${encoding}); save it as PCM`);
}

function readFormat(view: DataView, start: number, size: number, little: boolean): Format {
  if (size < 16) throw new InputError('its header is cut short');
  const tag = view.getUint16(start, little);
  const format = {
    encoding: tag === EXTENSIBLE && size >= 26 ? view.getUint16(start + 24, little) : tag,
    channelCount: view.getUint16(start + 2, little),
    rateHz: view.getUint32(start + 4, little),
    sampleBytes: Math.ceil(view.getUint16(start + 14, little) / 8),
  };
  if (format.channelCount === 0) throw new InputError('its header gives no channels');
  if (format.rateHz < MIN_RATE_HZ || format.rateHz > MAX_RATE_HZ) {
    throw new InputError(`its rate of ${format.rateHz} samples/s is outside ${MIN_RATE_HZ} to ${MAX_RATE_HZ}`);
  }
  return format;
}

/** Throws an `InputError` whose message reads on from the file's name. */
export function parseWav(bytes: Uint8Array): Recording {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const tagAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (bytes.length === 0) throw new InputError('the file is empty');
  if (!['RIFF', 'RIFX', 'RF64', 'BW64'].includes(tagAt(0)) || tagAt(8) !== 'WAVE') {
    const other = OTHER_FORMATS.find(([magic]) => magic.test(tagAt(0)))?.[1];
    throw new InputError(other === undefined ? 'not a WAV file' : `${other} file, not a WAV; convert it first`);
  }
  const little = tagAt(0) !== 'RIFX';

  let format: Format | undefined;
  let data: { start: number; size: number } | undefined;
  for (let at = 12; at + 8 <= bytes.length && (format === undefined || data === undefined);) {
    const declared = view.getUint32(at + 4, little);
    const left = bytes.length - at - 8;
    // A recorder that was stopped short leaves the data's size 0, or at its largest.
    const size = tagAt(at) === 'data' && declared === 0 ? left : Math.min(declared, left);
    if (tagAt(at) === 'fmt ') format = readFormat(view, at + 8, size, little);
    if (tagAt(at) === 'data') data = { start: at + 8, size };
    at += 8 + size;
    // An odd chunk should be padded with a zero, but not every writer does it.
    if (size % 2 === 1 && !/^(fmt |data)$/.test(tagAt(at))) at++;
  }
  if (format === undefined) throw new InputError('it has no format chunk');

  const read = sampleReader(view, format, little);
  const { sampleBytes, channelCount } = format;
  const frames = Math.floor((data?.size ?? 0) / (sampleBytes * channelCount));
  if (data === undefined || frames === 0) throw new InputError('it holds no audio');
  const { start } = data;
  const channels = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(frames);
    for (let frame = 0; frame < frames; frame++)
      samples[frame] = read(start + (frame * channelCount + channel) * sampleBytes);
    return samples;
  });
  return { rateHz: format.rateHz, channels };
}

/** 16-bit mono. */
export function formatWav(samples: Float32Array, rateHz: number): Buffer {
  const file = Buffer.alloc(44 + 2 * samples.length);
  file.write('RIFF', 0);
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(16, 16);
  file.writeUInt16LE(PCM, 20);
  file.writeUInt16LE(1, 22);
  file.writeUInt32LE(rateHz, 24);
  file.writeUInt32LE(2 * rateHz, 28);
  file.writeUInt16LE(2, 32);
  file.writeUInt16LE(16, 34);
  file.write('data', 36);
  file.writeUInt32LE(2 * samples.length, 40);
  for (let index = 0; index < samples.length; index++) {
    file.writeInt16LE(Math.round(Math.max(-1, Math.min(1, samples[index]!)) * 32_767), 44 + 2 * index);
  }
  return file;
}

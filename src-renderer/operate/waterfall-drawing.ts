// Paints the spectrum and the waterfall, one pixel to a bin and a row; CSS stretches them.
import { slotStartAt, type FtxMode } from '../../src-shared/ftx.ts';
import { WATERFALL_DB_PER_STEP, WATERFALL_FLOOR_DB, type WaterfallRow } from '../../src-shared/station-state.ts';

/** Level above the noise in dB, then red, green and blue. */
const COLOUR_STOPS = [
  [-10, 5, 9, 20],
  [1, 9, 20, 48],
  [6, 20, 66, 140],
  [12, 32, 150, 200],
  [19, 110, 220, 150],
  [26, 255, 220, 80],
  [36, 255, 110, 60],
  [54, 255, 255, 255],
] as const;
const SENDING_COLOUR = [58, 16, 22, 255];
const SLOT_LINE_COLOUR = [120, 140, 165, 255];
const SPECTRUM_ROWS = 4;
const SPECTRUM_RANGE_DB = [-6, 36] as const;

const dbOf = (byte: number): number => WATERFALL_FLOOR_DB + byte * WATERFALL_DB_PER_STEP;
const pixelOf = (colour: number[]): number => new Uint32Array(Uint8ClampedArray.from(colour).buffer)[0]!;

const PALETTE = Uint32Array.from({ length: 256 }, (_, byte) => {
  const above = Math.max(
    1,
    COLOUR_STOPS.findIndex(([db]) => db >= dbOf(byte)),
  );
  const [[fromDb, ...from], [toDb, ...to]] = [COLOUR_STOPS[above - 1]!, COLOUR_STOPS[above]!];
  const mix = (dbOf(byte) - fromDb) / (toDb - fromDb);
  return pixelOf([...from.map((value, channel) => value + mix * (to[channel]! - value)), 255]);
});

const decoded = new WeakMap<WaterfallRow, Uint8Array>();

function bytesOf(row: WaterfallRow): Uint8Array {
  if (!decoded.has(row))
    decoded.set(
      row,
      Uint8Array.from(atob(row.bins), (character) => character.charCodeAt(0)),
    );
  return decoded.get(row)!;
}

/** The newest row is at the top. */
export function drawWaterfall(canvas: HTMLCanvasElement, rows: WaterfallRow[], mode: FtxMode): void {
  const { width } = canvas;
  const height = Math.max(1, canvas.clientHeight);
  if (canvas.height !== height) canvas.height = height;
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer).fill(PALETTE[0]!);
  for (let y = 0; y < Math.min(height, rows.length); y++) {
    const row = rows.at(-1 - y)!;
    const bytes = bytesOf(row);
    const line = pixels.subarray(y * width, (y + 1) * width);
    if (slotStartAt(row.utcMs, mode) !== slotStartAt((rows.at(-2 - y) ?? row).utcMs, mode))
      line.fill(pixelOf(SLOT_LINE_COLOUR));
    else if (bytes.length === 0) line.fill(pixelOf(SENDING_COLOUR));
    else for (let x = 0; x < width; x++) line[x] = PALETTE[bytes[x] ?? 0]!;
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}

export function drawSpectrum(canvas: HTMLCanvasElement, rows: WaterfallRow[]): void {
  const { width, height } = canvas;
  const context = canvas.getContext('2d');
  if (context === null) return;
  const recent = rows.slice(-SPECTRUM_ROWS).map(bytesOf);
  const [lowDb, highDb] = SPECTRUM_RANGE_DB;
  context.clearRect(0, 0, width, height);
  context.beginPath();
  context.moveTo(0, height);
  for (let x = 0; x < width; x++) {
    const power = recent.reduce((sum, bytes) => sum + 10 ** (dbOf(bytes[x] ?? 0) / 10), 0) / SPECTRUM_ROWS;
    context.lineTo(x + 0.5, height * Math.min(1, (highDb - 10 * Math.log10(power)) / (highDb - lowDb)));
  }
  context.lineTo(width, height);
  context.fillStyle = '#5fb4f544';
  context.strokeStyle = '#7cc4f8';
  context.fill();
  context.stroke();
}

/** Where the ship was, in degrees north and east. */
export interface Fix {
  latitude: number;
  longitude: number;
  /** By the receiver's clock. */
  atMs: number;
  speedKn?: number;
  /** Over the ground, from true north. */
  courseDeg?: number;
}

function formatAngle(degrees: number, width: number, [positive, negative]: string): string {
  const hundredths = Math.round(Math.abs(degrees) * 6000);
  const whole = String(Math.floor(hundredths / 6000)).padStart(width, '0');
  const minutes = ((hundredths % 6000) / 100).toFixed(2).padStart(5, '0');
  return `${whole}°${minutes}'${degrees < 0 && hundredths > 0 ? negative : positive}`;
}

/** As on a chart: `48°07.04'N 011°31.00'E`. */
export function formatPosition({ latitude, longitude }: Pick<Fix, 'latitude' | 'longitude'>): string {
  return `${formatAngle(latitude, 2, 'NS')} ${formatAngle(longitude, 3, 'EW')}`;
}

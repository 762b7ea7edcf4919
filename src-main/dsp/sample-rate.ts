/** Every modem works at this rate; audio is converted on its way in and out. */
export const SAMPLE_RATE_HZ = 12_000;

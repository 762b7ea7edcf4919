// Every value that M.1798 leaves open. docs/ofdm.md lists them, with the choices that are not numbers.

/** How much of each preamble is the acquisition tone; the rest is sync symbols. */
export const TONE_SYMBOLS = { ofdm: { long: 2, short: 2 }, 'ofdm-short': { long: 20, short: 4 } } as const;
/** The sync symbols are the scrambler's free run from all ones, after this many bits. */
export const SYNC_SKIPPED_BITS = 4096;
/** 11 dB below full scale, at which the rare higher peak is clipped. */
export const OFDM_RMS = 0.28;

/** FSK100, as in M.625: 170 Hz apart around 1700 Hz. */
export const FSK_TONES_HZ = [1785, 1615] as const;
export const LINK_ACK = 0x65;
/** The CALLING block's TYPE is the place in this list of the framing and the extension that the caller will use. */
export const CALL_TYPES = [
  ['ofdm-short', 4],
  ['ofdm-short', 8],
  ['ofdm-short', 16],
  ['ofdm', 4],
  ['ofdm', 8],
  ['ofdm', 16],
] as const;
export const MAX_CALLS = 30;
export const MAX_OFDM_LINK = 10;
/** From the end of the master's burst to the start of the slave's, where the sound card allows. */
export const TURNAROUND_MS = 15;

/** Above 1022 a repeat of an old block could not be told from a new one, though the Recommendation allows 1982. */
export const MAX_SEQ_NR_DIFF = 511;
export const MAX_BLK_ERR = 20;
/** The Recommendation says one in one place and four in another. */
export const END_ACKS_NEEDED = 4;
/** Starts the unused bytes of the idle block before END, which tell the last block that its sender has received. */
export const RECEIPT_MARK = [0x52, 0x43, 0x50, 0x54] as const;

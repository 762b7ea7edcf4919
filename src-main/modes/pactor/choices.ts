// Every value that the published descriptions leave open. docs/pactor.md lists them, with the choices that are not numbers.

export const MAX_CALLS = 30;
/** In short cycles: one minute with no packet read, or no control signal. */
export const MAX_SILENT_CYCLES = 48;
/** The last acknowledgement is given for this many cycles after the last sign of the QRT packet. */
export const LINGERING_CYCLES = 5;
/** Entry packets, before the caller goes on in PACTOR-I. */
export const MAX_ENTRIES = 12;

/** From the end of a PACTOR-I packet to its answer: as soon as the sound card allows, within these. */
export const ANSWER_GAP_MS = { least: 40, most: 110 };
/** What each cycle leaves for the sound card and our own work. A caller too slow for the short path takes the long. */
export const MOST_LEAD_MS = { shortPath: 90, longPath: 150 };

/** Packets missed in a row at 200 Bd before 100 Bd is asked for; and, after asking for 200 Bd, before giving that up. */
export const FAST_TRIES = 4;
export const TRIAL_TRIES = 3;
/** The SNR of one bit at 100 Bd from which 200 Bd carries more, and the packets to wait after it has failed. */
export const SPEED_UP_DB = 13;
export const SPEED_UP_PAUSE = 6;

/** Long cycles are suggested while more is waiting than this many short packets hold. */
export const SHORT_PACKETS_PER_LONG = 2.5;
/** What each step of the transmit equalizer adds to the outermost tones. It falls to the middle as the fourth power. */
export const EQUALIZER_STEP_DB = 2;

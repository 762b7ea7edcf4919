/** Of a message as it is stored and passed on: its attachments count in base64. */
export const MAX_MAIL_BYTES = 25_000_000;
export const TOO_LARGE = `The message is over ${MAX_MAIL_BYTES / 1e6} MB`;
/** What RFC 5321 §4.5.3.1.8 asks a server to take. */
export const MAX_RECIPIENTS = 100;
/** Besides the master's (M.1798 §4.3). */
export const MAX_CREW_ACCOUNTS = 255;

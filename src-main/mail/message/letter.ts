/** A message in its envelope. */
export interface Letter {
  /** Where bounces go. Empty for a bounce itself. */
  from: string;
  to: string[];
  /** RFC 5322, with CRLF. */
  raw: Buffer;
}

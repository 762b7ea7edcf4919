// A link's first text: the level digit, the caller's call sign and CR. Real modems send 1 and lower case at any level.

const GREETING = /^\d([a-z\d/-]{2,12})\r/i;
const OPENING = /^(?:\d[a-z\d/-]{0,12})?$/i;

export const greetingFrom = (call: string): string => `1${call.toLowerCase()}\r`;

export class GreetingReader {
  /** Null until it is known; empty if the text does not begin with a greeting. */
  call: string | null = null;
  private text = '';

  /** Gives the bytes that are not part of it. */
  read(bytes: Uint8Array): Uint8Array {
    if (this.call !== null) return bytes;
    this.text += Buffer.from(bytes).toString('latin1');
    if (OPENING.test(this.text)) return new Uint8Array(0);
    const [greeting = '', call = ''] = GREETING.exec(this.text) ?? [];
    this.call = call.toUpperCase();
    return Buffer.from(this.text.slice(greeting.length), 'latin1');
  }
}

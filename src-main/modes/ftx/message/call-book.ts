import { MAX_CALL_LENGTH } from '../../../../src-shared/callsign.ts';
import { DIGITS, fromDigits, LETTERS, places } from './bits.ts';

export type HashWidth = 10 | 12 | 22;

/** The alphabets of a nonstandard call, for its hash and for the c58 field. */
export const LONG_CALL_PLACES: readonly string[] = places(MAX_CALL_LENGTH, ` ${DIGITS}${LETTERS}/`);

/** From the paper's companion program `hashcodes`. */
const HASH_MULTIPLIER = 47_055_833_459n;

/** Hours of a busy band. Older calls are more likely to be a collision than the sender. */
const REMEMBERED_CALLS = 2000;

export function hashCall(call: string, width: HashWidth): number {
  const product = fromDigits(call.padEnd(MAX_CALL_LENGTH), LONG_CALL_PLACES) * HASH_MULTIPLIER;
  return Number(BigInt.asUintN(64, product) >> BigInt(64 - width));
}

/** Turns hashes back into calls. Where two calls share one, it prefers the QSO's own, then the last heard. */
export class CallBook {
  /** Call to 22-bit hash, oldest first. The shorter hashes are its leading bits. */
  private readonly heard = new Map<string, number>();
  private myCall = '';
  private dxCall = '';

  prefer(myCall: string, dxCall: string): void {
    this.myCall = myCall;
    this.dxCall = dxCall;
  }

  remember(call: string): void {
    this.heard.delete(call);
    this.heard.set(call, hashCall(call, 22));
    if (this.heard.size > REMEMBERED_CALLS) this.heard.delete(this.heard.keys().next().value!);
  }

  /** `role` settles a collision between the QSO's own two calls: we are the addressee of what we hear. */
  find(hash: number, width: HashWidth, role: 'to' | 'from'): string | null {
    const preferred = role === 'to' ? [this.myCall, this.dxCall] : [this.dxCall, this.myCall];
    const own = preferred.find((call) => call !== '' && hashCall(call, width) === hash);
    if (own !== undefined) return own;
    let latest: string | null = null;
    for (const [call, fullHash] of this.heard) if (fullHash >> (22 - width) === hash) latest = call;
    return latest;
  }
}

/** The longest call that an FT8 or FT4 message can carry (the c58 field). */
export const MAX_CALL_LENGTH = 11;

/** A prefix of one or two characters, not both digits, then an area digit and one to three letters. */
const STANDARD_CALL = /^(?:[A-PR-Z][A-Z0-9]?|[0-9][A-Z])[0-9][A-Z]{1,3}$/;

/** Whether the call fits the 28 bits of a standard message as it stands. */
export function isStandardCall(call: string): boolean {
  return STANDARD_CALL.test(call);
}

/** Whether the text can be someone's call, compound (`PJ4/K1ABC`) and special (`YW18FIFA`) ones included. */
export function isCallsign(text: string): boolean {
  return (
    text.length <= MAX_CALL_LENGTH &&
    /^[A-Z0-9]+(?:\/[A-Z0-9]+){0,2}$/.test(text) &&
    text.split('/').some((part) => /^[0-9]?[A-Z]+[0-9]+[A-Z0-9]*$/.test(part) && part.length >= 3) &&
    !/^[A-R]{2}[0-9]{2}$/.test(text)
  );
}

/** The call without its prefixes and suffixes: `K1ABC` for `PJ4/K1ABC/P`. */
export function homeCall(call: string): string {
  const parts = call.split('/').toSorted((a, b) => b.length - a.length);
  return parts.find(isStandardCall) ?? parts[0] ?? call;
}

/** A ship's or a coast station's needs no digit (Radio Regulations, Article 19). */
export const isMaritimeCall = (text: string): boolean => /^(?=.*[A-Z])[A-Z0-9]{3,8}$/.test(text);

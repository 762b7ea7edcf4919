// What radio telex can carry (the ITA2 alphabet), and how its stations are named (ITU-R M.491).
import { InputError } from './errors.ts';

/** "Who are you?", which asks for the other station's answerback. */
export const WRU = '\u0005';
export const BELL = '\u0007';
/** Stands for a character that was lost. Telex has no such sign of its own. */
export const LOST = '*';

export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
/** The figure on each letter's key. Those on F, G and H are unassigned: they are shown as US machines print them. */
export const FIGURES = `-?:${WRU}3!&#8${BELL}().,9014'57=2/6+`;
const CARRIED = new Set(`${LETTERS}${FIGURES.replace('!&#', '')} \r\n`);
const MOST_NAMED = 12;

/** Telex has only capitals. */
export const inCapitals = (text: string): string => text.replaceAll(/[a-z]+/g, (run) => run.toUpperCase());

/** Each character that telex cannot carry, once. Small letters are not among them: they go as capitals. */
export const notInTelex = (text: string): string[] =>
  [...new Set(inCapitals(text))].filter((character) => !CARRIED.has(character));

/** A sentence for the operator, or null if the text can be sent. */
export function telexComplaint(text: string): string | null {
  const names = notInTelex(text).map((character) =>
    /[\p{C}\p{Z}\p{M}\uFFFD]/u.test(character)
      ? `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`
      : character,
  );
  if (names.length === 0) return null;
  const listed = names.slice(0, MOST_NAMED).join(' ') + (names.length > MOST_NAMED ? ' and more' : '');
  return `Telex cannot carry ${listed} (it has letters, digits and - ? : ( ) . , ' = / +)`;
}

/** The text as it will arrive. */
export function asTelex(text: string): string {
  const complaint = telexComplaint(text);
  if (complaint !== null) throw new InputError(complaint);
  return inCapitals(text);
}

/** The letters that stand for 0 to 19. */
export const IDENTITY_LETTERS = 'VXQKMPCYFSTBUEOIRZDA';
/** For each first digit of a ship's five, the places whose letter comes from the second ten. */
const SECOND_SET = ['0', '1', '2', '3', '01', '02', '03', '12', '13', '23'];
export const TELEX_IDENTITY_FORM = '4, 5 or 9 digits, or 4 or 7 letters';

const valuesOf = (letters: string): number[] => Array.from(letters, (letter) => IDENTITY_LETTERS.indexOf(letter));

/** The 4 or 7 letters by which a station is called, or null if that is no identity. Amateurs use any four letters. */
export function identityLetters(identity: string): string | null {
  if (/^[A-Z]{4}$/.test(identity)) return identity;
  if (/^[A-Z]{7}$/.test(identity)) return valuesOf(identity).includes(-1) ? null : identity;
  if (/^\d{9}$/.test(identity))
    return Array.from(
      Number(identity).toString(20).padStart(7, '0'),
      (digit) => IDENTITY_LETTERS[parseInt(digit, 20)],
    ).join('');
  if (!/^\d{4,5}$/.test(identity)) return null;
  const places = identity.length === 5 ? SECOND_SET[Number(identity[0])]! : '';
  return Array.from(
    identity.slice(-4),
    (digit, place) => IDENTITY_LETTERS[Number(digit) + (places.includes(String(place)) ? 10 : 0)],
  ).join('');
}

/** The number that the letters stand for, or the letters themselves if there is none. */
export function identityNumber(letters: string): string {
  const values = valuesOf(letters);
  if (values.includes(-1)) return letters;
  if (letters.length === 7) {
    const number = String(values.reduce((total, value) => 20 * total + value, 0)).padStart(9, '0');
    return number.length === 9 ? number : letters;
  }
  const digits = values.map((value) => value % 10).join('');
  const places = values.flatMap((value, place) => (value >= 10 ? [place] : [])).join('');
  return places === '' ? digits : SECOND_SET.includes(places) ? `${SECOND_SET.indexOf(places)}${digits}` : letters;
}

/** The three letters with which a station of seven proves that it is the one called. */
export function checkLetters(letters: string): string {
  const values = valuesOf(letters);
  return [0, 2, 4].map((at) => IDENTITY_LETTERS[(values[at]! + values[at + 1]! + values[at + 2]!) % 20]).join('');
}

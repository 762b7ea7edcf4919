// ADI files as loggers really write them. Only its length marks a value's end, and loggers count that in several ways.

export interface AdifField {
  name: string;
  value: string;
  /** The data type's letter, or empty. */
  type: string;
}

export interface AdifRecord {
  /** What closed it. A file that was cut short ends in a record that nothing closes. */
  end: 'EOH' | 'EOR' | null;
  fields: AdifField[];
  repairs: string[];
  /** How far through the text it ends, from 0 to 1. */
  progress: number;
}

/** `<eh>` is one WSJT-X release's `<eoh>`. */
const TAG = String.raw`<(?:(eoh|eor|eh)|([^<>:,{}\r\n]+):(\d+)(?::(\w?))?)>`;
const BEFORE_TAG = new RegExp(String.raw`\s*(?:${TAG}|$)`, 'iy');
const REMARK = /[ \t]+\/\//y;

/** What one character counts for: in UTF-8 bytes, or as one, or as one unless it is an LF that was CR LF when counted. */
const COUNTS: ((character: string) => number)[] = [
  (character) => Buffer.byteLength(character),
  () => 1,
  (character) => character.length,
  (character) => (character === '\n' ? 2 : Buffer.byteLength(character)),
  (character) => (character === '\n' ? 2 : 1),
];

function matchesAt(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** Where a value ends by each way of counting that does not split a character. */
function possibleEnds(text: string, start: number, length: number): number[] {
  const longest = text.slice(start, start + length);
  if (/^[ -~]*$/.test(longest)) return [start + longest.length];
  return COUNTS.flatMap((countOf) => {
    let [end, counted] = [start, 0];
    for (const character of text.slice(start, start + 2 * length)) {
      if (counted >= length) break;
      counted += countOf(character);
      end += character.length;
    }
    return counted > length ? [] : [end];
  });
}

function valueEnd(text: string, start: number, length: number, tags: RegExp): { end: number; isRepaired: boolean } {
  const ends = possibleEnds(text, start, length);
  const fitting =
    ends.find((end) => matchesAt(BEFORE_TAG, text, end)) ?? ends.find((end) => matchesAt(REMARK, text, end));
  if (fitting !== undefined) return { end: fitting, isRepaired: false };
  tags.lastIndex = start;
  const nextTag = tags.exec(text)?.index ?? text.length;
  const end = ends.find((each) => each < nextTag && /\s/.test(text[each]!));
  // Text between fields is allowed, but a length that ends inside a word, or beyond the next tag, is wrong.
  if (end !== undefined || length === 0) return { end: end ?? start, isRepaired: false };
  const rest = /^[^\r\n]*/.exec(text.slice(Math.min(start + length, nextTag), nextTag))![0];
  return { end: Math.min(start + length, nextTag) + rest.length, isRepaired: true };
}

export function* readAdif(text: string): Generator<AdifRecord> {
  const tags = new RegExp(TAG, 'gi');
  let [fields, repairs]: [AdifField[], string[]] = [[], []];
  for (let tag = tags.exec(text); tag !== null; tag = tags.exec(text)) {
    const [, marker, name = '', length, type = ''] = tag;
    const start = tags.lastIndex;
    if (marker !== undefined) {
      if (fields.length > 0)
        yield { end: marker.toUpperCase() === 'EOR' ? 'EOR' : 'EOH', fields, repairs, progress: start / text.length };
      [fields, repairs] = [[], []];
      continue;
    }
    const { end, isRepaired } = valueEnd(text, start, Number(length), tags);
    const field = { name: name.trim().toUpperCase(), value: text.slice(start, end).trim(), type: type.toUpperCase() };
    if (isRepaired) repairs.push(`${field.name} has the wrong length, and was read as "${field.value}"`);
    if (field.value !== '') fields.push(field);
    tags.lastIndex = end;
  }
  if (fields.length > 0) yield { end: null, fields, repairs, progress: 1 };
}

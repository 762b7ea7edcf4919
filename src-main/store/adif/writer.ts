// ADIF 3.1, in its ADI form.
import type { Qso } from '../../../src-shared/qso.ts';
import { dateAndTime } from '../../../src-shared/time.ts';
import { fieldsOf } from './fields.ts';

/** What an imported file said of a field that is not ADIF's own. */
export interface FieldDefinition {
  name: string;
  type: string;
  /** The text of its USERDEF in the header; null for a program's APP_ field, whose type goes with each value. */
  userdef: string | null;
}

function field(name: string, value: string, type = ''): string {
  return `<${name}:${Buffer.byteLength(value)}${type && `:${type}`}>${value} `;
}

export function formatRecord(qso: Qso, types: ReadonlyMap<string, string> = new Map()): string {
  const fields = Object.entries(fieldsOf(qso)).map(([key, value]) => {
    const [name = key] = key.split(':');
    return field(name, value, types.get(name));
  });
  return `${fields.join('')}<EOR>\n`;
}

/** The header, then a line for each contact. */
export function* formatAdif(
  qsos: Iterable<Qso>,
  definitions: readonly FieldDefinition[],
  utcMs: number,
): Generator<string> {
  const header = [
    field('ADIF_VER', '3.1.6'),
    field('CREATED_TIMESTAMP', dateAndTime(utcMs).join(' ')),
    field('PROGRAMID', 'Sparks'),
    ...definitions
      .filter(({ userdef }) => userdef !== null)
      .map(({ userdef, type }, index) => field(`USERDEF${index + 1}`, userdef!, type)),
  ];
  yield `Sparks log. Text is UTF-8, and lengths count bytes.\n${header.join('\n')}\n<EOH>\n`;
  const types = new Map(definitions.filter(({ userdef }) => userdef === null).map(({ name, type }) => [name, type]));
  for (const qso of qsos) yield formatRecord(qso, types);
}

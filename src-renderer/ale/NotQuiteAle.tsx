// The contest problem's toy cipher, taken apart byte by byte.
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import { decipherWith, encipher, formatRecord, parseRecords, solve, type NqaleCall } from '../../src-shared/nqale.ts';
import { Segments } from '../controls/Segments.tsx';

const EXAMPLE = formatRecord(encipher({ to: '42', from: '307', key: 2, scanningWords: 3 }));
const KEYS = [
  ['1', 'Key 1'],
  ['2', 'Key 2'],
  ['3', 'Key 3'],
] as const;
const SHOWN_BYTES = 20;

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

function read(text: string): { bytes: number[]; call: NqaleCall | null; verdict: string } {
  const [record] = parseRecords(text);
  if (record === undefined) return { bytes: [], call: null, verdict: 'Type hexadecimal bytes, ending with 0xff.' };
  const { bytes, fault } = record;
  if (fault !== null) return { bytes, call: null, verdict: `The record ${fault}.` };
  try {
    const call = solve(bytes);
    return { bytes, call, verdict: `With key ${call.key}, ${call.from} calls ${call.to}.` };
  } catch (error) {
    return { bytes, call: null, verdict: `The record ${messageOf(error)}.` };
  }
}

export function NotQuiteAle(): ReactNode {
  const [text, setText] = useState(EXAMPLE);
  const [triedKey, setTriedKey] = useState<number>();
  const { bytes, call, verdict } = read(text);
  const key = triedKey ?? call?.key ?? 1;
  const steps = decipherWith(bytes.slice(0, SHOWN_BYTES), key, call?.scanningWords ?? 0);
  const rows = {
    Heard: steps.map(({ cipher }) => hex(cipher)),
    Phase: steps.map(({ phase }) => phase),
    Key: steps.map(({ keyByte }) => hex(keyByte)),
    XOR: steps.map(({ plain }) => hex(plain)),
  };
  return (
    <section className="panel nqale" aria-label="Not quite ALE">
      <header className="row wraps">
        <h2 title="A contest problem: a toy of ALE, with a toy cipher">Not quite ALE</h2>
        <output className={call === null ? 'spacer refusal' : 'spacer quiet'}>{verdict}</output>
        <Segments
          label="Key to try"
          value={String(key)}
          choices={KEYS}
          onChange={(each) => setTriedKey(Number(each))}
        />
      </header>
      <input
        className="mono"
        aria-label="Record"
        spellCheck={false}
        maxLength={500}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setTriedKey(undefined);
        }}
      />
      <div>
        <table className="mono">
          <tbody>
            {Object.entries(rows).map(([name, cells]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {cells.map((cell, index) => (
                  <td key={index}>{cell}</td>
                ))}
              </tr>
            ))}
            <tr>
              <th scope="row">Word</th>
              {steps.map(({ word }, index) => (
                <td key={index} className={`path ${word === null ? 'is-poor' : key === call?.key ? 'is-good' : ''}`}>
                  {word === null ? '×' : `${word.command} ${word.digit}`}
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      </div>
    </section>
  );
}

// What the practice band's coast station says.
import { notInTelex } from '../../../src-shared/telex.ts';
import type { Conversation } from '../link/conversation.ts';

const AREAS = ['North Reach', 'Outer Bank', 'Long Sound', 'Cape Approaches', 'South Shoals', 'Western Deep'];
const QUARTERS = ['north', 'northeast', 'east', 'southeast', 'south', 'southwest', 'west', 'northwest'];
const SEAS = ['slight', 'moderate', 'rough', 'very rough'];
const PERIODS = 10;

function forecast(): string {
  const lines = AREAS.flatMap((area, place) => [
    '',
    area.toUpperCase(),
    ...Array.from({ length: PERIODS }, (_, period) => {
      const force = 3 + ((place + period * period) % 6);
      const sea = SEAS[Math.floor((force - 2) / 2)];
      return `In ${12 * period} hours: wind ${QUARTERS[(3 * place + period) % 8]} force ${force}, sea ${sea}, visibility ${force > 6 ? 'poor' : 'good'}.`;
    }),
  ]);
  return ['PRACTICE FORECAST. It is made up: do not use it for navigation.', ...lines, ''].join('\n');
}

/** At six characters a second, it keeps things short. */
function greetByTelex(conversation: Conversation, snrDb: () => number): void {
  conversation.say(`${conversation.stream.peer} DE PRACTICE COAST. TYPE A LINE, WX OR WRU? GA`);
  conversation.on('item', ({ direction, text }) => {
    if (direction === 'tx' || conversation.isEnding) return;
    const echo = notInTelex(text).reduce((line, character) => line.replaceAll(character, '?'), text);
    if (/^WX\+?$/.test(text.trim())) conversation.say(forecast().split('\n').slice(0, 4).join('\n'));
    else conversation.say(`ROGER: ${echo} (${Math.round(snrDb())} DB)`);
  });
}

function greetInFull(conversation: Conversation, snrDb: () => number): void {
  conversation.say(
    `Hello ${conversation.stream.peer}, this is the practice coast station. Type a line, send a file, or type WX for a forecast.`,
  );
  conversation.on('item', ({ direction, kind, status, text, bytes }) => {
    if (direction === 'tx' || status === 'open') return;
    if (kind === 'file')
      conversation.say(
        status === 'done' ? `Received ${text}: ${bytes} bytes, checked.` : `${text} did not arrive whole.`,
      );
    else if (text.trim().toUpperCase() === 'WX') conversation.sendFile('forecast.txt', Buffer.from(forecast()));
    else conversation.say(`Roger: "${text}". I hear you at ${Math.round(snrDb())} dB.`);
  });
}

export function greet(conversation: Conversation, snrDb: () => number): void {
  (conversation.isTextOnly ? greetByTelex : greetInFull)(conversation, snrDb);
}

// The security alert of M.1798 §4.3: a prepared mail that says who and where the ship is.
import { InputError } from '../../../src-shared/errors.ts';
import { formatPosition, type Fix } from '../../../src-shared/fix.ts';
import { gridCentre } from '../../../src-shared/grid.ts';
import { MASTER_ID } from '../../../src-shared/mail/mailbox.ts';
import { splitAddresses, type Settings } from '../../../src-shared/settings.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import { composeMail } from '../message/compose.ts';
import { personOf, type Mailroom } from './mailroom.ts';

function whereabouts(fix: Fix | null, grid: string): string[] {
  const { latitudeDeg: latitude, longitudeDeg: longitude } = gridCentre(grid || 'AA00');
  if (fix === null)
    return [
      grid === ''
        ? 'Position: unknown'
        : `Position: no fix; the station's grid is near ${formatPosition({ latitude, longitude })}`,
    ];
  return [
    `Position: ${formatPosition(fix)} at ${formatUtc(fix.atMs)} UTC`,
    ...(fix.courseDeg === undefined ? [] : [`Course: ${Math.round(fix.courseDeg)} degrees`]),
    ...(fix.speedKn === undefined ? [] : [`Speed: ${fix.speedKn.toFixed(1)} kn`]),
  ];
}

export async function postAlert(
  room: Mailroom,
  settings: Settings,
  { isTest, isPractice, fix, nowMs }: { isTest: boolean; isPractice: boolean; fix: Fix | null; nowMs: number },
): Promise<void> {
  const { shipName, mySelcal, alertText } = settings;
  const call = settings.shipCall || settings.myCall;
  const to = splitAddresses(settings.alertRecipients).map((address) => ({ name: '', address }));
  if (to.length === 0) throw new InputError('The alert has no recipient yet: enter one under Settings, Mail');
  const lines = [
    isTest ? 'TEST TEST TEST. This is a test of the security alert. Take no action.' : 'SHIP SECURITY ALERT',
    `Ship: ${shipName || 'not named'}`,
    `Call sign: ${call || 'none'}`,
    `MMSI: ${mySelcal || 'none'}`,
    `Raised: ${formatUtc(nowMs)} UTC`,
    ...whereabouts(fix, settings.myGrid),
    alertText,
  ];
  const subject = `${isTest ? 'TEST of the security alert' : 'SHIP SECURITY ALERT'}: ${`${shipName} ${call}`.trim()}`;
  const from = personOf(room.accounts.get(MASTER_ID));
  const raw = await composeMail({ from, to, subject, text: lines.join('\n'), dateMs: nowMs, isUrgent: true });
  // A real alert is never practice.
  await room.post(MASTER_ID, { raw }, { isAlert: true, isPractice: isTest && isPractice });
}

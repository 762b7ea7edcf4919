// The last column of Band Activity: where the sender is, and why to call.
import type { ReactNode } from 'react';
import type { Novelty, Sender } from '../../src-shared/station-state.ts';

const BADGES: Record<Novelty, [text: string, meaning: string]> = {
  country: ['DXCC', 'New country'],
  'country-on-band': ['DXCC', 'New country on this band'],
  grid: ['Grid', 'New grid'],
  'grid-on-band': ['Grid', 'New grid on this band'],
  call: ['Call', 'New call'],
  'call-on-band': ['Call', 'New call on this band'],
};

function badgeOf({ isDupe, isWanted, novelties: [rarest] }: Sender): [kind: string, text: string, meaning: string] {
  if (isDupe) return ['worked', 'Dupe', 'Already worked in this contest'];
  if (isWanted) return ['wanted', 'Want', 'On your wanted list'];
  return rarest === undefined ? ['worked', 'B4', 'Worked before on this band'] : [rarest, ...BADGES[rarest]];
}

export function SenderCell({ sender }: { sender: Sender | null }): ReactNode {
  if (sender === null) return <span className="sender" />;
  const [kind, text, meaning] = badgeOf(sender);
  const { country = '', continent = '', cqZone, ituZone } = sender.whereabouts ?? {};
  return (
    <span
      className="sender"
      title={`${meaning}${country && `\n${country}, ${continent}, CQ zone ${cqZone}, ITU zone ${ituZone}`}`}
    >
      <span className={`badge is-${kind}`}>{text}</span>
      <span className="country">{country}</span>
      <span className="zone">
        {continent} {cqZone}
      </span>
    </span>
  );
}

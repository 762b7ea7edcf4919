// Who sent a message: where they are, and what working them would add to the log.
import { adifBandAt } from '../../../src-shared/bands.ts';
import { homeCall } from '../../../src-shared/callsign.ts';
import { contestNameOf } from '../../../src-shared/contests.ts';
import type { Exchange } from '../../../src-shared/ftx.ts';
import type { LogbookName } from '../../../src-shared/qso.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { NOVELTIES, type Novelty, type Sender } from '../../../src-shared/station-state.ts';
import type { LogDesk } from './log-desk.ts';
import { ALL_BANDS } from './worked.ts';

const REMEMBERED_GRIDS = 5000;

function isWanted(call: string, wantedCalls: string): boolean {
  const patterns = wantedCalls
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((pattern) => pattern.replaceAll(/\*+/g, '.*'));
  const wanted = new RegExp(`^(?:${patterns.join('|')})$`);
  return wanted.test(call) || wanted.test(homeCall(call));
}

export class Senders {
  private readonly logDesk: LogDesk;
  private readonly grids = new Map<string, string>();

  constructor(logDesk: LogDesk) {
    this.logDesk = logDesk;
  }

  describe(exchange: Exchange | undefined, logbook: LogbookName, settings: Settings): Sender | null {
    if (exchange === undefined || exchange.from === null) return null;
    const { from: call, content } = exchange;
    if ('grid' in content && content.grid !== null) this.grids.set(call, content.grid);
    if (this.grids.size > REMEMBERED_GRIDS) this.grids.delete(this.grids.keys().next().value!);

    const { countryFile, logs } = this.logDesk;
    const { worked, logbook: book, pending } = logs[logbook];
    const [grid, whereabouts, band] = [
      this.grids.get(call) ?? null,
      countryFile.lookUp(call),
      adifBandAt(settings.dialHz + settings.txOffsetHz),
    ];
    const before = [...book.withCall(call), ...pending.filter((qso) => qso.call === call)];
    const lacks = (kind: 'countries' | 'grids', key: string | undefined, on: string): boolean =>
      key !== undefined && on !== '' && worked?.has(kind, key, on) === false;
    const isNew: Record<Novelty, boolean> = {
      country: lacks('countries', whereabouts?.country, ALL_BANDS),
      'country-on-band': lacks('countries', whereabouts?.country, band),
      grid: lacks('grids', grid?.slice(0, 4), ALL_BANDS),
      'grid-on-band': lacks('grids', grid?.slice(0, 4), band),
      call: before.length === 0,
      'call-on-band': !before.some((qso) => qso.band === band),
    };
    const contest = contestNameOf(settings);
    // A rover may be worked again from each new square.
    const hasMoved = (workedGrid: string): boolean => call.endsWith('/R') && grid !== null && workedGrid !== grid;
    return {
      call,
      grid,
      whereabouts,
      isDx: whereabouts !== null && whereabouts.continent !== countryFile.lookUp(settings.myCall)?.continent,
      novelties: NOVELTIES.filter((novelty) => isNew[novelty]),
      isWanted: isWanted(call, settings.wantedCalls),
      isDupe: before.some(
        (qso) =>
          qso.band === band &&
          qso.extra.CONTEST_ID === contest &&
          qso.startMs >= settings.contestStartMs &&
          !hasMoved(qso.grid),
      ),
    };
  }
}

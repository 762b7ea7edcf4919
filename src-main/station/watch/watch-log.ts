// Keeps what the watch hears, and its alarms. An alarm is raised even if nothing can be written.
import { alarmOf, describeDsc, type HeardCall } from '../../../src-shared/dsc.ts';
import { isWanted, parseNavtex, type Broadcast } from '../../../src-shared/navtex.ts';
import type { RadioLogEntry, WatchAlarm } from '../../../src-shared/watch.ts';
import { titleOf, WatchStore, type Hearing } from '../../store/watch.ts';
import type { DeskHost } from '../desk.ts';
import { WriteQueue } from '../write-queue.ts';

/** Subject D, even where the rest of the identity was lost. */
const SEARCH_AND_RESCUE = /^[ZC*]{4} ?[A-Z*]D[\d*]{2}/;

type Place = Omit<Hearing, 'utcMs'>;

export class WatchLog {
  readonly store: WatchStore;
  readonly queue: WriteQueue;
  private readonly host: DeskHost;
  private stored: WatchAlarm[];
  private readonly unsaved = new Set<WatchAlarm>();
  private lastUnsavedId = 0;

  constructor(host: DeskHost) {
    this.host = host;
    this.store = new WatchStore(host.database);
    this.stored = this.store.alarms();
    this.queue = new WriteQueue("The watch's messages and calls", () => host.emit({ type: 'watchChanged' }));
  }

  get alarms(): WatchAlarm[] {
    return [...this.unsaved, ...this.stored];
  }

  isShown(identity: string | null): boolean {
    const { navtexRejectedStations, navtexRejectedSubjects } = this.host.settings();
    return identity === null || isWanted(identity, navtexRejectedStations, navtexRejectedSubjects);
  }

  keepBroadcast(broadcast: Broadcast, place: Place): void {
    const isAlarming = (text: string): boolean => SEARCH_AND_RESCUE.test(text) && this.isShown(parseNavtex(text).id);
    const alarm = isAlarming(broadcast.text) ? titleOf(broadcast.text) : null;
    this.keep('navtex', alarm, place, (heard) => this.store.keepBroadcast(broadcast, heard, isAlarming));
  }

  keepCall({ seconds: _seconds, centreHz: _centreHz, snrDb, ...call }: HeardCall, place: Place): void {
    this.keep('dsc', alarmOf(call) && describeDsc(call), place, (heard) => this.store.keepCall(call, snrDb, heard));
  }

  note(kind: RadioLogEntry['kind'], text: string): void {
    const heard = this.hearing({ source: this.host.hardware().source, dialHz: this.host.settings().dialHz });
    this.queue.write(() => this.store.note(kind, text, heard));
  }

  /** One that could not be stored is raised again when it is. */
  acknowledge(kind: WatchAlarm['kind'], id: number): void {
    const alarm = this.alarms.find((each) => each.kind === kind && each.id === id);
    if (alarm === undefined) return;
    this.unsaved.delete(alarm);
    this.stored = this.stored.filter((each) => each !== alarm);
    this.queue.write(() => {
      this.store.acknowledge(kind, id);
      this.stored = this.store.alarms();
    });
    this.note('watch', `Alarm acknowledged on this screen: ${alarm.text}`);
  }

  private hearing(place: Place): Hearing {
    return { ...place, utcMs: Math.round(this.host.clock.nowMs()) };
  }

  private keep(
    kind: WatchAlarm['kind'],
    alarmText: string | null,
    place: Place,
    write: (heard: Hearing) => void,
  ): void {
    const heard = this.hearing(place);
    const alarm = {
      kind,
      id: --this.lastUnsavedId,
      utcMs: heard.utcMs,
      isPractice: heard.source !== 'air',
      text: alarmText ?? '',
    };
    if (alarmText !== null && !this.unsaved.values().some(({ text }) => text === alarmText)) this.unsaved.add(alarm);
    this.queue.write(() => {
      write(heard);
      this.unsaved.delete(alarm);
      this.stored = this.store.alarms();
    });
  }
}

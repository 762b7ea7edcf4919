// A gateway's radio: answers ships on its one channel, and sends the beacon while that is idle (M.1798 §4.3).
// Or it scans, and answers them on the channel on which they call it by ALE.
import { messageOf } from '../../../src-shared/errors.ts';
import { ownName } from '../../../src-shared/settings.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { Gateway } from '../../mail/gateway/gateway.ts';
import { byRadio } from '../../mail/transfer/channel.ts';
import { BEACON_EVERY_MS, CENTRE_HZ, isBeaconName } from '../../modes/beacon/protocol.ts';
import { beaconSamples } from '../../modes/beacon/waveform.ts';
import type { StationParts } from '../station-parts.ts';

const MORSE_EVERY_MS = 600_000;
/** After a halt or a fault. */
const RESUME_MS = 5000;
/** With the Morse, a longer list would pass the key-down limit. The rest come in the next beacons. */
const LISTED_SHIPS = 8;
const TICK_MS = 250;
const LEAD_MS = 150;
const BEACON_BAND = { lowHz: CENTRE_HZ - 300, highHz: CENTRE_HZ + 300 };

export interface WatchOptions {
  hasBeacon: boolean;
  hasMorse: boolean;
  log(line: string): void;
}

export class ShoreWatch {
  private readonly station: StationParts;
  private readonly gateway: Gateway;
  private readonly options: WatchOptions;
  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private dueMs = { listening: 0, beacon: 0, morse: 0 };
  private complaint = '';
  private lastListed = '';

  constructor(station: StationParts, gateway: Gateway, options: WatchOptions) {
    this.station = station;
    this.gateway = gateway;
    this.options = options;
    station.mailDesk.answerWith((stream) => void gateway.switchboard.answer(stream, byRadio(station.settings.service)));
  }

  close(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const { phase, isAnswering, isBusy } = this.station.linkDesk.state;
    const nowMs = monotonicMs();
    try {
      if (this.station.settings.aleAtGateway) {
        this.keepScanning(nowMs);
        return;
      }
      if (!isAnswering && nowMs >= this.dueMs.listening) {
        this.dueMs.listening = nowMs + RESUME_MS;
        this.station.linkDesk.listen(true);
        this.complaint = '';
      }
      // A ship that has just lost its link is left room to call again.
      if (phase !== 'listening') this.dueMs.beacon = nowMs + BEACON_EVERY_MS / 2;
      else if (this.options.hasBeacon && isBusy === false && nowMs >= this.dueMs.beacon) this.sendBeacon(nowMs);
    } catch (error) {
      if (messageOf(error) !== this.complaint) this.options.log((this.complaint = messageOf(error)));
    }
  }

  private keepScanning(nowMs: number): void {
    const { aleDesk } = this.station;
    if (aleDesk.state.isAnswering || nowMs < this.dueMs.listening) return;
    this.dueMs.listening = nowMs + RESUME_MS;
    aleDesk.carryOut({ type: 'aleAnswer', isOn: true });
    this.complaint = '';
  }

  private nextOfList(): string[] {
    const calls = this.gateway.trafficList.filter(isBeaconName);
    const first = Math.max(
      0,
      calls.findIndex((call) => call > this.lastListed),
    );
    const listed = [...calls.slice(first), ...calls.slice(0, first)].slice(0, LISTED_SHIPS);
    this.lastListed = listed.at(-1) ?? '';
    return listed;
  }

  private sendBeacon(nowMs: number): void {
    const { settings, hardware } = this.station;
    const hasMorse = this.options.hasMorse && nowMs >= this.dueMs.morse;
    const samples = beaconSamples(
      { call: ownName(settings), isFree: true, trafficFor: this.nextOfList() },
      { hasMorse },
    );
    this.dueMs.beacon = nowMs + BEACON_EVERY_MS + (1000 * samples.length) / SAMPLE_RATE_HZ;
    if (hasMorse) this.dueMs.morse = nowMs + MORSE_EVERY_MS;
    const keying = { leadMs: LEAD_MS / 2, tailMs: settings.linkKeyTailMs };
    hardware.guard.send({
      kind: 'link',
      text: 'Beacon',
      samples,
      shiftHz: 0,
      startMs: nowMs + LEAD_MS,
      keying,
      ...BEACON_BAND,
    });
  }
}

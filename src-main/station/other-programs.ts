// Keeps the UDP feed and PSK Reporter in step with the settings, and tells them what happens.
import { parseAddress } from '../../src-shared/address.ts';
import type { StationEvent } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { StationState } from '../../src-shared/station-state.ts';
import { PskReporter } from '../interop/psk-reporter.ts';
import { WsjtxClient } from '../interop/wsjtx-client.ts';
import { CLEAR, decode, logged, status, type Outgoing, type Request } from '../interop/wsjtx-messages.ts';
import { carryOutRequest } from './remote-requests.ts';
import type { StationParts } from './station-parts.ts';

const MAX_HIGHLIGHTS = 500;

/** Something that is opened for certain settings, and opened anew when they change. */
class Kept<Thing extends { close(): Promise<void> }> {
  thing: Thing | null = null;
  private key = 'null';

  keep(settings: unknown[] | null, open: () => Thing): void {
    if (JSON.stringify(settings) === this.key) return;
    this.key = JSON.stringify(settings);
    void this.thing?.close();
    this.thing = settings && open();
  }
}

export class OtherPrograms {
  highlights: StationState['highlights'] = {};
  private readonly station: StationParts;
  private readonly udp = new Kept<WsjtxClient>();
  private readonly spots = new Kept<PskReporter>();
  private lastStatus: Outgoing | null = null;
  private txText = '';

  constructor(station: StationParts) {
    this.station = station;
  }

  get warnings(): string[] {
    const links = { 'The UDP feed': this.udp.thing?.link, 'PSK Reporter': this.spots.thing?.link };
    return Object.entries(links).flatMap(([name, link]) =>
      link?.problem ? [`${name} cannot be reached: ${link.problem}.`] : [],
    );
  }

  /** At the start, and after a change of settings. */
  open(): void {
    const { sendsUdp, udpAddress, udpInterface, sendsSpots, spotsAddress, myCall, myGrid, antenna } =
      this.station.settings;
    this.udp.keep(sendsUdp ? [udpAddress, udpInterface] : null, () => {
      this.lastStatus = null;
      // A listener that starts later ignores us until it has had a status.
      return new WsjtxClient(
        parseAddress(udpAddress)!,
        udpInterface,
        (request) => void this.obey(request),
        () => this.sendStatus(true),
      );
    });
    const canSpot = sendsSpots && myCall !== '' && myGrid !== '';
    this.spots.keep(
      canSpot ? [spotsAddress, myCall, myGrid, antenna] : null,
      () => new PskReporter(parseAddress(spotsAddress)!, { call: myCall, grid: myGrid, antenna }),
    );
    this.sendStatus();
  }

  tell(event: StationEvent): void {
    const udp = this.udp.thing;
    if (event.type === 'settings') this.open();
    else if (event.type === 'state') this.sendStatus();
    else if (event.type === 'erased') udp?.send(CLEAR);
    // A logger would put a practice contact in the real log.
    else if (event.type === 'logged' && event.logbook === 'real')
      for (const message of logged(event.qso)) udp?.send(message);
    else if (event.type === 'line' && event.line.direction === 'rx') {
      udp?.send(decode(event.line, true));
      this.spots.thing?.consider(event.line);
    }
  }

  async close(): Promise<void> {
    const things = [this.udp.thing, this.spots.thing];
    this.udp.thing = this.spots.thing = null;
    await Promise.all(things.map(async (thing) => thing?.close()));
  }

  private sendStatus(isAskedFor = false): void {
    if (this.udp.thing === null) return;
    const { settings, state, desk } = this.station;
    const { qso, sending, isDecoding, profile } = state;
    this.txText = sending === null ? this.txText : ['tune', 'test'].includes(sending.kind) ? 'TUNE' : sending.text;
    const message = status({
      ...settings,
      ...qso,
      ...desk.transmitter.outlook,
      isSending: sending !== null,
      isDecoding,
      profile,
      txText: this.txText,
    });
    if (isAskedFor || !Buffer.concat(message.fields).equals(Buffer.concat(this.lastStatus?.fields ?? [])))
      this.udp.thing.send(message);
    this.lastStatus = message;
  }

  private async obey(request: Request): Promise<void> {
    const { station } = this;
    if (!station.settings.acceptsUdpRequests) return;
    try {
      if (request.type === 'highlight') this.highlight(request);
      else if (request.type === 'replay') this.replay();
      else await carryOutRequest(station, request);
    } catch (error) {
      station.notify(`Another program's request was refused. ${messageOf(error)}`);
    }
  }

  private replay(): void {
    const { activity, desk } = this.station;
    for (const line of activity.lines)
      if (line.direction === 'rx' && line.id >= desk.firstFreshLineId) this.udp.thing?.send(decode(line, false));
    this.sendStatus(true);
  }

  private highlight({ call, background, color }: Extract<Request, { type: 'highlight' }>): void {
    const others = call === 'CLEARALL!' ? [] : Object.entries(this.highlights).filter(([other]) => other !== call);
    const wanted =
      background === null && color === null ? {} : { [call]: { background: background ?? '', color: color ?? '' } };
    this.highlights = { ...Object.fromEntries(others.slice(1 - MAX_HIGHLIGHTS)), ...wanted };
  }
}

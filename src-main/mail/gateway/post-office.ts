// Decides where each letter that reaches a gateway goes: to a ship's queue, to the internet, or back to its sender.
import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { InputError } from '../../../src-shared/errors.ts';
import { formatPosition, type Fix } from '../../../src-shared/fix.ts';
import { domainOf, formatPerson, isAddress, ONBOARD_DOMAIN } from '../../../src-shared/mail/addresses.ts';
import { DAY_MS, formatUtc } from '../../../src-shared/time.ts';
import type { Database } from '../../store/database.ts';
import { Parcels, PRIORITIES, type Parcel } from '../../store/mail/parcels.ts';
import { Pieces } from '../../store/mail/pieces.ts';
import { Ships, type Ship } from '../../store/mail/ships.ts';
import { UplinkQueue } from '../../store/mail/uplink-queue.ts';
import { heavy } from '../heavy/heavy.ts';
import { bounceFor, type Failure } from '../internet/bounce.ts';
import { splitMessage } from '../internet/headers.ts';
import { composeMail } from '../message/compose.ts';
import type { Letter } from '../message/letter.ts';
import type { ParsedMail } from '../message/parse.ts';
import type { Commit } from '../transfer/party.ts';
import { leavingShip, publicAddress, splitPublicAddress, trimmedForRadio } from './rewriting.ts';

const HELD_DAYS = 60;
const NOTHING: Commit = () => {};

export const queueOf = (call: string): string => `ship:${call}`;

/** `outbound` follows the commit of mail for the internet. */
export class PostOffice extends EventEmitter<{ outbound: [] }> {
  readonly database: Database;
  readonly domain: string;
  readonly ships: Ships;
  readonly parcels: Parcels;
  readonly pieces: Pieces;
  readonly outbound: UplinkQueue;

  constructor(database: Database, domain: string) {
    super();
    this.database = database;
    this.domain = domain;
    this.ships = new Ships(database);
    this.parcels = new Parcels(database);
    this.pieces = new Pieces(database);
    this.outbound = new UplinkQueue(database);
  }

  shipAt(address: string): Ship | undefined {
    return domainOf(address) === this.domain ? this.ships.addressedAs(splitPublicAddress(address).shipWord) : undefined;
  }

  async fromShip(ship: Ship, letter: Letter): Promise<Commit> {
    const mail = await heavy.parseMail(letter.raw);
    const leaving = leavingShip(letter, mail, ship, this.domain);
    return this.route(leaving, { ...mail, from: { ...mail.from, address: leaving.from } });
  }

  /** Only ships get it, whomever else it names. A server that missed our answer sends it again, to no effect. */
  async fromInternet({ from, to, raw }: Letter): Promise<void> {
    const mail = await heavy.parseMail(raw);
    if (domainOf(mail.from.address) === ONBOARD_DOMAIN)
      throw new InputError(`Mail from ${ONBOARD_DOMAIN} comes from no server`);
    const commit = await this.route(
      { from: isAddress(from) ? from : '', to: to.filter((each) => this.shipAt(each)), raw },
      mail,
    );
    const hash = createHash('sha256').update(JSON.stringify([from, to, mail.messageId, mail.subject]));
    if (mail.messageId === '') this.database.transaction(commit).immediate();
    else this.pieces.finish('SMTP', hash.update(splitMessage(raw).body).digest('base64'), null, commit);
  }

  async bounce(letter: Letter, failures: Failure[]): Promise<Commit> {
    const report = await bounceFor(letter, failures, { domain: this.domain, nowMs: Date.now() });
    return report === undefined ? NOTHING : this.route(report, await heavy.parseMail(report.raw));
  }

  /** For a parcel that its ship will never have. */
  async bounceParcel(ship: Ship, { id, hash }: Parcel, reason: string): Promise<Commit> {
    const letter = await heavy.unpackLetter({ hash, bytes: this.parcels.content(id) });
    if (letter === null) return NOTHING;
    return this.bounce(
      letter,
      letter.to.map((onBoard) => ({ address: publicAddress(ship, onBoard, this.domain), reason })),
    );
  }

  async keepFix(ship: Ship, fix: Fix): Promise<void> {
    const { trackTo, call, name } = ship;
    const from = { name: '', address: `${name}@${this.domain}` };
    const text = `${call} at ${formatUtc(fix.atMs)} UTC: ${formatPosition(fix)}\nLAT=${fix.latitude} LON=${fix.longitude}\n`;
    const report = {
      from,
      subject: `Position of ${call}`,
      text,
      dateMs: Date.now(),
      headers: { 'Auto-Submitted': 'auto-generated' },
    };
    const raw = trackTo === null ? null : await composeMail({ ...report, to: [{ name: '', address: trackTo }] });
    // With no sender, a bad address costs the ship no bounce at every call.
    const forward = raw === null ? NOTHING : await this.passOn({ from: '', to: [trackTo!], raw }, PRIORITIES.normal);
    this.database.transaction(() => this.ships.addFix(call, fix) && forward()).immediate();
  }

  /** Returns to its senders the mail that has waited too long. */
  async expire(nowMs: number): Promise<void> {
    const sinceMs = nowMs - HELD_DAYS * DAY_MS;
    this.pieces.discardIdleSince(sinceMs);
    for (const ship of this.ships.list())
      await this.giveBack(
        ship,
        this.parcels.olderThan(queueOf(ship.call), sinceMs),
        `The ship has not collected it in ${HELD_DAYS} days`,
      );
  }

  async unregister(ship: Ship): Promise<void> {
    await this.giveBack(ship, this.parcels.waiting(queueOf(ship.call)), 'The ship is no longer served by this gateway');
    this.ships.remove(ship.call);
  }

  protected async passOn(letter: Letter, priority: number): Promise<Commit> {
    return () => {
      this.outbound.add(letter, priority);
      queueMicrotask(() => this.emit('outbound'));
    };
  }

  protected async route(letter: Letter, mail: ParsedMail): Promise<Commit> {
    const priority = PRIORITIES[mail.isUrgent ? 'urgent' : 'normal'];
    const commits: Commit[] = [];
    const placeOf = (address: string): string =>
      this.shipAt(address)?.call ??
      ([this.domain, ONBOARD_DOMAIN].includes(domainOf(address)) ? 'nowhere' : 'internet');
    for (const [place, to] of Map.groupBy(letter.to, placeOf)) {
      if (place === 'internet') commits.push(await this.passOn({ ...letter, to }, priority));
      else if (place === 'nowhere')
        commits.push(
          await this.bounce(
            letter,
            to.map((address) => ({ address, reason: '5.1.1 There is no such ship' })),
          ),
        );
      else commits.push(await this.hold(place, { ...letter, to }, mail, priority));
    }
    return () => commits.forEach((commit) => commit());
  }

  private async hold(call: string, letter: Letter, mail: ParsedMail, priority: number): Promise<Commit> {
    const to = [...new Set(letter.to.map((address) => splitPublicAddress(address).onBoard))];
    const packed = await heavy.packLetter({ from: letter.from, to, raw: trimmedForRadio(letter.raw, mail) });
    const from = formatPerson({ name: mail.from.name.slice(0, 40), address: mail.from.address.slice(0, 80) });
    const cover = { from, to, subject: mail.subject.slice(0, 80) };
    return () => this.parcels.add(queueOf(call), { ...packed, priority, cover, mailId: null });
  }

  private async giveBack(ship: Ship, parcels: Parcel[], reason: string): Promise<void> {
    for (const parcel of parcels) this.parcels.finish(parcel.id, await this.bounceParcel(ship, parcel, reason));
  }
}

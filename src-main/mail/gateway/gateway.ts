// A shore gateway's side of the internet: ships by TCP, mail servers by SMTP.
import type { Address } from '../../../src-shared/address.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Database } from '../../store/database.ts';
import { serveIncoming } from '../internet/incoming.ts';
import type { MailServer } from '../internet/listening.ts';
import { serveTcp } from '../tcp.ts';
import { BY_TCP } from '../transfer/channel.ts';
import { PostOffice, queueOf } from './post-office.ts';
import { Switchboard } from './switchboard.ts';
import { Uplink, type UplinkOptions } from './uplink.ts';

export interface GatewayOptions extends UplinkOptions {
  domain: string;
  /** The `host:port`s to which a bridge may lead. */
  destinations: string[];
}

const EXPIRY_MS = 3_600_000;

export class Gateway {
  readonly office: PostOffice;
  readonly switchboard: Switchboard;
  private readonly uplink: Uplink;
  private readonly servers: MailServer[] = [];
  private readonly timer: NodeJS.Timeout;

  constructor(database: Database, options: GatewayOptions) {
    this.office = new PostOffice(database, options.domain);
    this.switchboard = new Switchboard(this.office, options.destinations, (line) => options.log(line));
    this.uplink = new Uplink(this.office, options);
    this.timer = setInterval(() => {
      this.office
        .expire(Date.now())
        .catch((error: unknown) => options.log(`Old mail could not be returned: ${messageOf(error)}`));
    }, EXPIRY_MS);
  }

  /** The ships for which there is mail that they do not know of. */
  get trafficList(): string[] {
    const { ships, parcels } = this.office;
    return ships
      .list()
      .map(({ call }) => call)
      .filter((call) => parcels.waiting(queueOf(call)).some(({ isOffered }) => !isOffered));
  }

  /** Returns the port. */
  async listenForShips(address: Address): Promise<number> {
    return this.keep(await serveTcp(address, (socket) => void this.switchboard.answer(socket, BY_TCP)));
  }

  /** Returns the port. */
  async listenForMail(address: Address): Promise<number> {
    const { office } = this;
    const accepts = (recipient: string): boolean => office.shipAt(recipient) !== undefined;
    return this.keep(
      await serveIncoming({
        ...address,
        domain: office.domain,
        accepts,
        deliver: (letter) => office.fromInternet(letter),
      }),
    );
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all([this.switchboard.close(), this.uplink.close(), ...this.servers.map((server) => server.close())]);
  }

  private keep(server: MailServer): number {
    this.servers.push(server);
    return server.port;
  }
}

// Our end of WSJT-X's UDP protocol. The map or logger owns the port; we send to it, and listen where we sent from.
import manifest from '../../package.json' with { type: 'json' };
import type { Address } from '../../src-shared/address.ts';
import { DatagramLink } from './datagram-link.ts';
import { QtReader, text, u32 } from './qt-stream.ts';
import { CLEAR, CLOSE, heartbeat, MAX_SCHEMA, readRequest, type Outgoing, type Request } from './wsjtx-messages.ts';

const MAGIC = 0xadbc_cbda;
const FIRST_SCHEMA = 2;
const HEARTBEAT_MS = 15_000;
/** The form of a second WSJT-X's name, which is what some listeners look for. */
export const CLIENT_ID = 'WSJT-X - Sparks';

export function datagram({ type, fields }: Outgoing, schema: number, id: string): Buffer {
  return Buffer.concat([u32(MAGIC), u32(schema), u32(type), text(id), ...fields]);
}

export class WsjtxClient {
  readonly link: DatagramLink;
  private readonly timer: NodeJS.Timeout;
  private schema = FIRST_SCHEMA;
  private last: Buffer = Buffer.alloc(0);

  constructor(address: Address, multicastInterface: string, onRequest: (request: Request) => void, onBeat: () => void) {
    this.link = new DatagramLink(address, multicastInterface);
    this.link.socket.on('message', (bytes) => {
      const reader = new QtReader(bytes);
      const [magic, schema, type, id] = [reader.u32(), reader.u32(), reader.u32(), reader.text()];
      if (magic !== MAGIC || schema > MAX_SCHEMA || id !== CLIENT_ID) return;
      this.schema = Math.max(this.schema, schema);
      const request = readRequest(type, reader);
      if (request !== null) onRequest(request);
    });
    const beat = (): void =>
      this.link.send((this.last = datagram(heartbeat(manifest.version), this.schema, CLIENT_ID)));
    beat();
    this.timer = setInterval(() => (beat(), onBeat()), HEARTBEAT_MS);
  }

  /** One that equals the last is not sent again. */
  send(message: Outgoing): void {
    const bytes = datagram(message, this.schema, CLIENT_ID);
    if (!bytes.equals(this.last)) this.link.send((this.last = bytes));
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.send(CLEAR);
    this.send(CLOSE);
    return this.link.close();
  }
}

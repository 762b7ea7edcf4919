// Icom's marine HF radios, which speak NMEA 0183 sentences of their own: $PICOA,<from>,<to>,<command>[,<value>]*<sum>
import type { Settings } from '../../../src-shared/settings.ts';
import { LineReader } from '../line-reader.ts';
import type { Dialect } from '../polled-rig.ts';
import type { RadioMode } from '../rig.ts';
import type { LineFormat, SerialLink } from '../serial-link.ts';

export type IcomModel = Settings['icomModel'];

export const ICOM_LINE: LineFormat = { baudRate: 4800, parity: 'none' };
const CONTROLLER_ID = '90';
const RADIO_IDS: Record<IcomModel, string> = { m700pro: '02', m710: '01', m802: '08', m803: '20' };
const ANSWER_TIMEOUT_MS = 500;

function checksum(body: string): string {
  return Buffer.from(body, 'latin1')
    .reduce((sum, byte) => sum ^ byte, 0)
    .toString(16)
    .toUpperCase()
    .padStart(2, '0');
}

/** Without a value it is a question. */
export function sentence(model: IcomModel, command: string, value?: string): string {
  const body = ['PICOA', CONTROLLER_ID, RADIO_IDS[model], command, ...(value === undefined ? [] : [value])].join();
  return `$${body}*${checksum(body)}\r\n`;
}

/** The value in an answer to that command. The same port may carry a GPS's sentences, or noise. */
function valueIn(line: string, command: string): string | undefined {
  const [, body = '', name, value, sum] = /\$(PICOA,\d\d,\d\d,(\w+),([^*]*))(?:\*([0-9A-F]{2}))?$/i.exec(line) ?? [];
  return name === command && (sum === undefined || sum.toUpperCase() === checksum(body)) ? value : undefined;
}

const megahertz = (hz: number): string => (hz / 1e6).toFixed(6);

export class IcomMarine implements Dialect {
  private readonly link: SerialLink;
  private readonly model: IcomModel;
  private readonly reader = new LineReader();
  private isRemote = false;

  constructor(link: SerialLink, model: IcomModel) {
    this.link = link;
    this.model = model;
    link.on('data', (bytes) => this.reader.push(bytes));
  }

  modeName(mode: RadioMode): string {
    return mode === 'telex' ? (this.model === 'm710' ? 'AFS' : 'J2B') : mode.toUpperCase();
  }

  async setDials(rxHz: number, txHz: number): Promise<void> {
    // A radio may round these, so they are checked by reading them back.
    await this.ask('TXF', megahertz(txHz));
    await this.ask('RXF', megahertz(rxHz));
  }

  async readDials(): Promise<{ rxHz: number; txHz: number }> {
    return { rxHz: await this.readHz('RXF'), txHz: await this.readHz('TXF') };
  }

  async setMode(name: string): Promise<void> {
    // Of these radios Hamlib tells only the M710 that it is under remote control, and so do we.
    if (this.model === 'm710') await this.set('REMOTE', 'ON');
    this.isRemote = this.model === 'm710';
    await this.ask('MODE', name);
  }

  async readMode(): Promise<string> {
    return (await this.ask('MODE')).replace('J3E', 'USB');
  }

  setPtt(isKeyed: boolean): Promise<void> {
    return this.set('TRX', isKeyed ? 'TX' : 'RX');
  }

  async readPtt(): Promise<boolean> {
    return (await this.ask('TRX')) !== 'RX';
  }

  onLost(listener: () => void): void {
    this.link.on('change', () => this.link.problem !== null && listener());
  }

  async close(): Promise<void> {
    if (this.isRemote) await this.set('REMOTE', 'OFF').catch(() => {});
  }

  private async readHz(command: string): Promise<number> {
    const answer = await this.ask(command);
    if (!/^\d{1,4}(?:\.\d*)?$/.test(answer)) throw new Error(`the radio gave "${answer}" for ${command}`);
    return Math.round(1e6 * Number(answer));
  }

  private async set(command: string, value: string): Promise<void> {
    if ((await this.ask(command, value)) !== value) throw new Error(`the radio refused ${command} ${value}`);
  }

  private async ask(command: string, value?: string): Promise<string> {
    await this.link.opened;
    this.reader.clear();
    await this.link.write(Buffer.from(sentence(this.model, command, value)));
    const complaint = `the radio on ${this.link.path} does not answer`;
    const lines = await this.reader.until((line) => valueIn(line, command) !== undefined, ANSWER_TIMEOUT_MS, complaint);
    return valueIn(lines.at(-1) ?? '', command)!;
  }
}

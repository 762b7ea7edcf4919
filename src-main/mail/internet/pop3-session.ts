// One POP3 client's commands and their replies.
import { InputError } from '../../../src-shared/errors.ts';
import { splitMessage } from './headers.ts';
import { refusalFor } from './listening.ts';
import { WRONG_PASSWORD, type SignIn } from './sign-in.ts';

export interface Listed {
  id: number;
  /** For good, and of 1 to 70 printable ASCII characters without a space (RFC 1939 §7). */
  uid: string;
  sizeBytes: number;
}

export interface Maildrops {
  list: (accountId: number) => Listed[];
  read: (accountId: number, id: number) => Buffer | undefined;
  remove: (accountId: number, ids: number[]) => void;
}

const CAPABILITIES = ['USER', 'UIDL', 'TOP', 'PIPELINING', 'RESP-CODES', 'AUTH-RESP-CODE'];

const ok = (text = ''): Buffer => Buffer.from(`${`+OK ${text}`.trim()}\r\n`);
const failed = (text: string): Buffer => Buffer.from(`-ERR ${text}\r\n`);

/** `text` has a character for each byte. */
function okWith(text: string): Buffer {
  const ended = text === '' || text.endsWith('\r\n') ? text : `${text}\r\n`;
  return Buffer.from(`+OK\r\n${ended.replaceAll(/(^|\n)\./g, '$1..')}.\r\n`, 'latin1');
}

function wholeNumber(text = ''): number {
  if (!/^\d{1,9}$/.test(text)) throw new InputError('A number is wanted');
  return Number(text);
}

/** It works on the list as it was at sign-in, so the mailbox needs no lock. */
export class Pop3Session {
  isOver = false;
  private readonly signIn: SignIn;
  private readonly maildrops: Maildrops;
  private name: string | undefined;
  private accountId: number | undefined;
  private messages: Listed[] = [];
  private readonly deleted = new Set<Listed>();

  constructor(signIn: SignIn, maildrops: Maildrops) {
    this.signIn = signIn;
    this.maildrops = maildrops;
  }

  async answer(line: string): Promise<Buffer> {
    const [word = '', ...rest] = line.split(' ');
    const command = word.toUpperCase();
    try {
      if (command === 'CAPA') return okWith(CAPABILITIES.join('\r\n'));
      if (command === 'QUIT') return this.quit();
      if (this.accountId === undefined) return await this.authorise(command, rest.join(' '));
      return this.transact(this.accountId, command, rest.filter(Boolean));
    } catch (error) {
      const { isPermanent, text } = refusalFor(error);
      return failed(isPermanent ? text : `[SYS/TEMP] ${text}`);
    }
  }

  private async authorise(command: string, argument: string): Promise<Buffer> {
    const { name } = this;
    this.name = command === 'USER' ? argument : undefined;
    if (command === 'USER') return ok();
    if (command !== 'PASS' || name === undefined) return failed('Sign in with USER and PASS');
    const accountId = await this.signIn(name, argument);
    if (accountId === undefined) return failed(`[AUTH] ${WRONG_PASSWORD}`);
    this.messages = this.maildrops.list(accountId);
    this.accountId = accountId;
    return ok();
  }

  private transact(accountId: number, command: string, [number, lines]: string[]): Buffer {
    switch (command) {
      case 'STAT': {
        const kept = this.messages.filter((message) => !this.deleted.has(message));
        return ok(`${kept.length} ${kept.reduce((total, { sizeBytes }) => total + sizeBytes, 0)}`);
      }
      case 'LIST':
        return this.listing('sizeBytes', number);
      case 'UIDL':
        return this.listing('uid', number);
      case 'RETR':
        return okWith(this.read(accountId, number).toString('latin1'));
      case 'TOP': {
        const { head, body } = splitMessage(this.read(accountId, number));
        const first = body.toString('latin1').split(/(?<=\n)/, wholeNumber(lines));
        return okWith(`${head}\r\n${first.join('')}`);
      }
      case 'DELE':
        this.deleted.add(this.find(number));
        return ok();
      case 'RSET':
        this.deleted.clear();
        return ok();
      case 'NOOP':
        return ok();
      default:
        return failed('Unknown command');
    }
  }

  private listing(field: keyof Listed, number: string | undefined): Buffer {
    if (number !== undefined) return ok(`${wholeNumber(number)} ${this.find(number)[field]}`);
    const lines = this.messages.map((each, index) => (this.deleted.has(each) ? '' : `${index + 1} ${each[field]}\r\n`));
    return okWith(lines.join(''));
  }

  private find(number: string | undefined): Listed {
    const message = this.messages[wholeNumber(number) - 1];
    if (message === undefined || this.deleted.has(message)) throw new InputError('No such message');
    return message;
  }

  private read(accountId: number, number: string | undefined): Buffer {
    const raw = this.maildrops.read(accountId, this.find(number).id);
    if (raw === undefined) throw new InputError('That message has since been deleted');
    return raw;
  }

  private quit(): Buffer {
    this.isOver = true;
    const ids = Array.from(this.deleted, ({ id }) => id);
    if (this.accountId !== undefined && ids.length > 0) this.maildrops.remove(this.accountId, ids);
    return ok();
  }
}

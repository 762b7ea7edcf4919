// The ports that the mail opens on board: SMTP and POP3 for the crew's programs, bridges, and Winlink's telnet.
import { createServer, type Socket } from 'node:net';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { listen, type MailServer } from '../../mail/internet/listening.ts';
import { servePop3 } from '../../mail/internet/pop3.ts';
import { serveSubmission } from '../../mail/internet/submission.ts';
import { Folders } from '../../mail/on-board/folders.ts';
import type { Mailroom } from '../../mail/on-board/mailroom.ts';
import { serveTcp } from '../../mail/tcp.ts';

export interface Callers {
  bridge(socket: Socket, destination: string): void;
  winlink(socket: Socket): void;
}

const KEYS = ['servesMail', 'mailHost', 'smtpPort', 'pop3Port', 'bridges', 'winlinkPort'] as const;

export class CrewPorts {
  warnings: string[] = [];
  private readonly room: Mailroom;
  private readonly callers: Callers;
  private servers: MailServer[] = [];
  private signature = '';
  private changing = Promise.resolve();

  constructor(room: Mailroom, callers: Callers) {
    this.room = room;
    this.callers = callers;
  }

  apply(settings: Settings): Promise<void> {
    const signature = JSON.stringify(KEYS.map((key) => settings[key]));
    if (signature !== this.signature) this.changing = this.close().then(() => this.open(settings));
    this.signature = signature;
    return this.changing;
  }

  async close(): Promise<void> {
    await this.changing;
    await Promise.all(this.servers.splice(0).map((server) => server.close()));
  }

  private async open(settings: Settings): Promise<void> {
    const { mailHost: host, winlinkPort } = settings;
    const bridges = settings.bridges.map(({ port, destination }) => {
      const options = { allowHalfOpen: true, pauseOnConnect: true };
      return listen(
        createServer(options, (socket) =>
          this.callers.bridge(
            socket.on('error', () => {}),
            destination,
          ),
        ),
        { host, port },
      );
    });
    const opened = await Promise.allSettled([
      ...(settings.servesMail ? this.serveMail(settings) : []),
      ...(winlinkPort === 0 ? [] : [serveTcp({ host, port: winlinkPort }, (socket) => this.callers.winlink(socket))]),
      ...bridges,
    ]);
    this.servers = opened.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
    this.warnings = opened.flatMap((each) =>
      each.status === 'rejected' ? [`${messageOf(each.reason)}. Choose another port.`] : [],
    );
  }

  private serveMail({ mailHost: host, smtpPort, pop3Port }: Settings): Promise<MailServer>[] {
    const { room } = this;
    const signIn = (name: string, password: string): Promise<number | undefined> =>
      room.accounts.signIn(name.replace(/@.*/s, ''), password);
    const inbox = (accountId: number): { id: number; sizeBytes: number }[] =>
      room.mails.all(accountId, 'inbox').filter(({ offer }) => offer === null);
    return [
      serveSubmission({
        host,
        port: smtpPort,
        signIn,
        submit: async (accountId, letter) => {
          await room.post(accountId, letter);
        },
      }),
      servePop3({
        host,
        port: pop3Port,
        signIn,
        list: (accountId) => inbox(accountId).map(({ id, sizeBytes }) => ({ id, sizeBytes, uid: `sparks-${id}` })),
        read: (_accountId, id) => room.mails.content(id),
        // To the trash, where the Mail screen can still find it.
        remove: (accountId, ids) =>
          new Folders(room, accountId).remove(
            inbox(accountId)
              .map(({ id }) => id)
              .filter((id) => ids.includes(id)),
          ),
      }),
    ];
  }
}

// Who is signed in to the mail. Sessions end with the program.
import { randomBytes } from 'node:crypto';
import { InputError } from '../../../src-shared/errors.ts';
import { MASTER_ID, type Account } from '../../../src-shared/mail/mailbox.ts';
import { SignInQueue, WRONG_PASSWORD } from '../../mail/internet/sign-in.ts';
import type { Accounts } from '../../store/mail/accounts.ts';

export class Sessions {
  private readonly accounts: Accounts;
  private readonly attempts: SignInQueue;
  private readonly open = new Map<string, number>();

  constructor(accounts: Accounts) {
    this.accounts = accounts;
    this.attempts = new SignInQueue((name, password) => accounts.signIn(name, password));
  }

  async signIn(name: string, password: string): Promise<string> {
    const id = await this.attempts.attempt('page', name, password);
    if (id === undefined) throw new InputError(WRONG_PASSWORD);
    const session = randomBytes(18).toString('base64url');
    this.open.set(session, id);
    return session;
  }

  signOut(session = ''): void {
    this.open.delete(session);
  }

  /** After a change of its password. */
  signOutOthers(accountId: number, kept = ''): void {
    for (const [session, id] of this.open) if (id === accountId && session !== kept) this.open.delete(session);
  }

  find(session = ''): Account | null {
    const id = session === '' ? MASTER_ID : this.open.get(session);
    const account = this.accounts.list().find((each) => each.id === id);
    return account === undefined || (session === '' && account.hasPassword) ? null : account;
  }

  idOf(session?: string): number {
    const account = this.find(session);
    if (account === null) throw new InputError('Sign in to the mail first');
    return account.id;
  }

  checkMaster(session?: string): void {
    if (this.idOf(session) !== MASTER_ID) throw new InputError('Only the master can do that');
  }
}

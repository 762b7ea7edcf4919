// Makes guessing passwords slow, however many connections the guesser opens.
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_CLIENTS } from './listening.ts';

/** The account's id, if the password is its own. */
export type SignIn = (name: string, password: string) => Promise<number | undefined>;

export const WRONG_PASSWORD = 'Wrong name or password';
const PENALTY_MS = 1000;

/** The attempts from one address take turns, and a failed one keeps its turn for a second. */
export class SignInQueue {
  private readonly signIn: SignIn;
  private readonly queues = new Map<string, { last: Promise<unknown>; length: number }>();

  constructor(signIn: SignIn) {
    this.signIn = signIn;
  }

  async attempt(clientAddress: string, name: string, password: string): Promise<number | undefined> {
    const queue = this.queues.get(clientAddress) ?? { last: Promise.resolve(), length: 0 };
    if (queue.length >= MAX_CLIENTS) throw new Error('Too many sign-ins are waiting');
    this.queues.set(clientAddress, queue);
    queue.length++;
    const turn = queue.last.then(() => this.check(name, password));
    queue.last = Promise.allSettled([turn]).then(() => --queue.length === 0 && this.queues.delete(clientAddress));
    return turn;
  }

  private async check(name: string, password: string): Promise<number | undefined> {
    const accountId = await this.signIn(name, password);
    if (accountId === undefined) await sleep(PENALTY_MS, undefined, { ref: false });
    return accountId;
  }
}

// The master's and the crew's accounts, and each one's address book.
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { InputError } from '../../../src-shared/errors.ts';
import type { Person } from '../../../src-shared/mail/addresses.ts';
import { MAX_CREW_ACCOUNTS } from '../../../src-shared/mail/limits.ts';
import { MASTER_ID, type Account } from '../../../src-shared/mail/mailbox.ts';
import type { Database } from '../database.ts';

const SALT_BYTES = 16;
const HASH_BYTES = 32;
const SHORTEST_PASSWORD = 6;
const derive = promisify<string, Buffer, number, Buffer>(scrypt);

async function hashed(password: string, salt: Buffer = randomBytes(SALT_BYTES)): Promise<Buffer> {
  return Buffer.concat([salt, await derive(password.normalize(), salt, HASH_BYTES)]);
}

export interface AccountChange extends Pick<Account, 'name' | 'fullName'> {
  id?: number;
  /** Only the master's may be empty. */
  password?: string;
}

export class Accounts {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  list(): Account[] {
    const sql = `SELECT id, name, full_name AS fullName, password NOT NULL AS hasPassword, sent_bytes AS sentBytes,
      received_bytes AS receivedBytes FROM mail_accounts ORDER BY id != ${MASTER_ID}, name`;
    const rows = this.database.prepare<[], Account>(sql).all();
    return rows.map((row) => ({ ...row, hasPassword: Boolean(row.hasPassword as unknown) }));
  }

  get(id: number): Account {
    const account = this.list().find((each) => each.id === id);
    if (account === undefined) throw new InputError('There is no such account');
    return account;
  }

  named(name: string): Account | undefined {
    return this.list().find((account) => account.name === name.toLowerCase());
  }

  /** An account's name is its address, and so stays as it is. */
  async save({ id, name, fullName, password }: AccountChange): Promise<void> {
    const needsOne = id === undefined || (password !== undefined && (password !== '' || id !== MASTER_ID));
    if (needsOne && (password ?? '').length < SHORTEST_PASSWORD)
      throw new InputError(`A password takes at least ${SHORTEST_PASSWORD} characters`);
    const hash = password ? await hashed(password) : null;
    if (id === undefined) {
      this.add(name, fullName, hash);
      return;
    }
    if (this.get(id).name !== name) throw new InputError('An account cannot be renamed, since its name is its address');
    const sql = 'UPDATE mail_accounts SET full_name = ?, password = iif(?, ?, password) WHERE id = ?';
    this.database.prepare(sql).run(fullName, Number(password !== undefined), hash, id);
  }

  remove(id: number): void {
    if (id === MASTER_ID) throw new InputError("The master's account cannot be removed");
    const queued = this.database.prepare(`SELECT 1 FROM mails WHERE account_id = ? AND folder = 'outbox'`).get(id);
    if (queued !== undefined) throw new InputError('That account still has mail in its outbox');
    this.database.prepare('DELETE FROM mail_accounts WHERE id = ?').run(id);
  }

  /** The account's id. One with no password cannot be signed in to. */
  async signIn(name: string, password: string): Promise<number | undefined> {
    const sql = 'SELECT id, password FROM mail_accounts WHERE name = ? AND password NOT NULL';
    const row = this.database.prepare<[string], { id: number; password: Buffer }>(sql).get(name.trim().toLowerCase());
    const given = await hashed(password, row?.password.subarray(0, SALT_BYTES));
    return row !== undefined && timingSafeEqual(given, row.password) ? row.id : undefined;
  }

  charge(id: number, direction: 'sent' | 'received', bytes: number): void {
    this.database
      .prepare(`UPDATE mail_accounts SET ${direction}_bytes = ${direction}_bytes + ? WHERE id = ?`)
      .run(bytes, id);
  }

  contacts(id: number): Person[] {
    const sql = `SELECT name, address FROM mail_contacts WHERE account_id = ? ORDER BY iif(name = '', address, name) COLLATE NOCASE`;
    return this.database.prepare<[number], Person>(sql).all(id);
  }

  /** `isOnlyIfNew` leaves alone what the owner has edited. */
  saveContact(id: number, { name, address }: Person, isOnlyIfNew = false): void {
    const sql = `INSERT OR ${isOnlyIfNew ? 'IGNORE' : 'REPLACE'} INTO mail_contacts VALUES (?, ?, ?)`;
    this.database.prepare(sql).run(id, address, name);
  }

  removeContact(id: number, address: string): void {
    this.database.prepare('DELETE FROM mail_contacts WHERE account_id = ? AND address = ?').run(id, address);
  }

  private add(name: string, fullName: string, hash: Buffer | null): void {
    if (this.named(name) !== undefined) throw new InputError(`There is already an account named ${name}`);
    if (this.list().length > MAX_CREW_ACCOUNTS)
      throw new InputError(`A ship has at most ${MAX_CREW_ACCOUNTS} crew accounts`);
    this.database
      .prepare('INSERT INTO mail_accounts (name, full_name, password) VALUES (?, ?, ?)')
      .run(name, fullName, hash);
  }
}

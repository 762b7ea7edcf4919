// Who may talk to the station. Any web page can send requests to a loopback port, and this one keys a transmitter.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { makeDataDir } from '../store/database.ts';

function isSame(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function urlOf(request: IncomingMessage): URL {
  return URL.parse(request.url ?? '/', 'http://station') ?? new URL('http://station/');
}

const newSecret = (): string => randomBytes(24).toString('base64url');

/** The same at every start, so that a tablet's bookmark goes on working. */
export function keptToken(dataDir: string): string {
  const path = join(dataDir, 'token');
  const kept = existsSync(path) ? readFileSync(path, 'utf8').trim() : '';
  if (/^[\w-]{32,}$/.test(kept)) return kept;
  const token = newSecret();
  makeDataDir(dataDir);
  writeFileSync(path, `${token}\n`, { mode: 0o600 });
  return token;
}

export class Access {
  readonly token: string;
  /** Cookies go to every port of a host, so this one is a secret of its own and opens only the page's files. */
  private readonly pageKey = newSecret();
  private readonly names: string[];

  constructor(host: string, token = newSecret()) {
    this.token = token;
    this.names = ['localhost', host, hostname(), `${hostname()}.local`].map((name) => name.toLowerCase());
  }

  /** The status with which to refuse a request, or null. `isForPage` lets the cookie stand in for the token. */
  refusal(request: IncomingMessage, isForPage: boolean): 401 | 403 | null {
    const { host = '', origin, cookie = '', authorization } = request.headers;
    // Another name is someone else's, made to resolve to this computer.
    const name = URL.parse(`http://${host}`)?.hostname.replaceAll(/[[\]]/g, '') ?? '';
    if (isIP(name) === 0 && !this.names.includes(name)) return 403;
    if (origin !== undefined && origin !== `http://${host}`) return 403;
    const hasToken =
      isSame(urlOf(request).searchParams.get('token'), this.token) || isSame(authorization, `Bearer ${this.token}`);
    const hasCookie = isForPage && cookie.split(/;\s*/).some((pair) => isSame(pair, this.cookiePair(request)));
    return hasToken || hasCookie ? null : 401;
  }

  cookie(request: IncomingMessage): string {
    return `${this.cookiePair(request)}; Path=/; HttpOnly; SameSite=Strict`;
  }

  private cookiePair(request: IncomingMessage): string {
    return `sparks-${request.socket.localPort}=${this.pageKey}`;
  }
}

// Who may talk to the station. Any web page can send requests to a loopback port, and this one keys a transmitter.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

function isSame(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function urlOf(request: IncomingMessage): URL {
  return URL.parse(request.url ?? '/', 'http://station') ?? new URL('http://station/');
}

export class Access {
  readonly token = randomBytes(24).toString('base64url');
  /** Cookies go to every port of a host, so this one is a secret of its own and opens only the page's files. */
  private readonly pageKey = randomBytes(24).toString('base64url');
  private readonly names: string[];

  constructor(host: string) {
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

// Serves the page and the API.
import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import sirv from 'sirv';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { builtFile } from '../dsp/built-file.ts';
import { Station, type StationOptions } from '../station/station.ts';
import { DailyBackups } from '../store/daily-backups.ts';
import { explain } from '../store/failures.ts';
import { Access, keptToken, urlOf } from './access.ts';
import { ROUTES, sendJson } from './files.ts';
import { Sockets } from './sockets.ts';

export interface ServerOptions extends StationOptions {
  host: string;
  /** 0 for any free one. */
  port: number;
  keepsToken?: boolean;
}

export interface RunningStation {
  /** With the token. */
  url: string;
  station: Station;
  close: () => Promise<void>;
}

const HEADERS = new Map([
  // The frame that shows a mail inherits this policy, and a mail's styles are inline.
  [
    'Content-Security-Policy',
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'; object-src 'none'",
  ],
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Cache-Control', 'no-cache'],
]);

const REFUSALS = {
  401: 'Open the address that Sparks printed when it started, with its token.',
  403: 'This request comes from another site.',
};

export async function serveStation(options: ServerOptions): Promise<RunningStation> {
  const pages = sirv(dirname(builtFile('renderer/index.html')), { etag: true });
  const access = new Access(options.host, options.keepsToken === true ? keptToken(options.dataDir) : undefined);
  const station = new Station(options);
  const backups = new DailyBackups(options.dataDir, (text) => station.notify(text));
  const sockets = new Sockets(station);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pathname, searchParams } = urlOf(request);
    const route = ROUTES[`${request.method} ${pathname}`];
    const status = access.refusal(request, route === undefined);
    response.setHeaders(HEADERS);
    if (status !== null) response.writeHead(status, { 'Content-Type': 'text/plain' }).end(REFUSALS[status]);
    else if (route === undefined) pages(request, response.setHeader('Set-Cookie', access.cookie(request)));
    else await route(station, request, response, searchParams);
  }

  const server = createServer((request, response) => {
    respond(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendJson(response, error instanceof InputError ? 400 : 500, { error: explain(error) });
    });
  });
  server.on('upgrade', (request, socket, head) => {
    const status = access.refusal(request, false) ?? (urlOf(request).pathname === '/api' ? null : 404);
    socket.on('error', () => socket.destroy());
    if (status === null) sockets.server.handleUpgrade(request, socket, head, (client) => sockets.accept(client));
    else socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`);
  });

  async function close(): Promise<void> {
    const closed = station.close();
    backups.close();
    sockets.close();
    server.close().closeAllConnections();
    await closed;
  }

  try {
    await once(server.listen(options.port, options.host), 'listening');
  } catch (error) {
    await close();
    throw new InputError(`Cannot listen on ${options.host} port ${options.port}: ${messageOf(error)}`);
  }
  const address = server.address();
  const port = typeof address === 'object' ? address?.port : options.port;
  const host = ['0.0.0.0', '::'].includes(options.host)
    ? hostname()
    : isIPv6(options.host)
      ? `[${options.host}]`
      : options.host;
  return { url: `http://${host}:${port}/?token=${access.token}`, station, close };
}

// The API's HTTP routes: what is too large for the WebSocket.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../src-shared/errors.ts';
import { readForModem } from '../audio/recording.ts';
import { nothingDecodedHint } from '../modes/ftx/recording.ts';
import type { Station } from '../station/station.ts';
import { formatAdif } from '../store/adif-export.ts';
import { Logbook } from '../store/logbook.ts';

type Route = (
  station: Station,
  request: IncomingMessage,
  response: ServerResponse,
  query: URLSearchParams,
) => Promise<void>;

const MAX_UPLOAD_MB = 100;

async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Read to the end in any case, or the browser would report a broken connection and not the reason.
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((size += chunk.length) <= MAX_UPLOAD_MB * 1e6) chunks.push(chunk);
  if (size > MAX_UPLOAD_MB * 1e6)
    throw new InputError(`The file is over ${MAX_UPLOAD_MB} MB; use the command line for it`);
  return Buffer.concat(chunks);
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));
}

export const ROUTES: Record<string, Route> = {
  async 'POST /api/recording'(station, request, response, query) {
    const name = query.get('name') ?? 'The file';
    const bytes = await bodyOf(request);
    // Converting a long file holds up this thread, which has the key to watch.
    if (station.hardware.guard.current !== null) throw new InputError('Open the file when the transmission is over');
    const messages = await station.desk.openRecording(name, readForModem(name, bytes));
    const summary =
      messages === 0 ? nothingDecodedHint(station.settings.mode) : `${messages} message${messages === 1 ? '' : 's'}`;
    sendJson(response, 200, { messages, summary: `${name}: ${summary}` });
  },

  async 'GET /api/log.adi'(station, _request, response, query) {
    const name = query.get('logbook') === 'practice' ? 'practice' : 'real';
    // Read whole: an open query would keep the database from logging while a slow client downloads.
    const qsos = [...new Logbook(station.database, name).oldestFirst()];
    response.setHeader('Content-Type', 'text/plain; charset=utf-8');
    response.setHeader('Content-Disposition', `attachment; filename="sparks${name === 'real' ? '' : '-practice'}.adi"`);
    await pipeline(Readable.from(formatAdif(qsos, Date.now())), response);
  },
};

// The API's HTTP routes: what is too large for the WebSocket.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../src-shared/errors.ts';
import { summarise, type LogbookName } from '../../src-shared/qso.ts';
import { readForModem } from '../audio/recording.ts';
import { Drafts } from '../mail/on-board/drafts.ts';
import { Folders } from '../mail/on-board/folders.ts';
import { nothingDecodedHint } from '../modes/ftx/recording.ts';
import type { Station } from '../station/station.ts';
import { readFile } from '../store/links.ts';
import { exportLog, type ExportFormat } from '../store/log-export.ts';
import { formatAllTxt } from '../store/message-history.ts';
import { paced } from '../store/slices.ts';

type Route = (
  station: Station,
  request: IncomingMessage,
  response: ServerResponse,
  query: URLSearchParams,
) => Promise<void>;

const MAX_UPLOAD_MB = 200;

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

const logbookIn = (query: URLSearchParams): LogbookName => (query.get('logbook') === 'practice' ? 'practice' : 'real');

function sendFile(response: ServerResponse, name: string, parts: Iterable<string>): Promise<void> {
  response.setHeader('Content-Type', 'text/plain; charset=utf-8');
  response.setHeader('Content-Disposition', `attachment; filename="${name}"`);
  return pipeline(paced(parts), response);
}

/** Someone else chose the name and the content, so neither is trusted. */
function sendForeignFile(response: ServerResponse, { name, content }: { name: string; content: Buffer }): void {
  const encoded = encodeURIComponent(name.toWellFormed()).replaceAll(/['()*]/g, '_');
  response.setHeader('Content-Type', 'application/octet-stream');
  response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${encoded}`);
  response.end(content);
}

const accountIn = ({ sessions }: Station['mailDesk'], query: URLSearchParams): number =>
  sessions.idOf(query.get('session') ?? '');

function logExport(format: ExportFormat, extension: string): Route {
  return (station, _request, response, query) => {
    const name = logbookIn(query);
    const parts = exportLog(
      station.logDesk.logs[name].logbook,
      format,
      station.settings,
      query.get('contest') ?? undefined,
    );
    return sendFile(response, `sparks${name === 'real' ? '' : '-practice'}.${extension}`, parts);
  };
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

  async 'POST /api/log'(station, request, response, query) {
    const name = query.get('name') ?? 'The file';
    const report = await station.logDesk.import(logbookIn(query), name, await bodyOf(request));
    sendJson(response, 200, { ...report, summary: `${name}: ${summarise(report)}` });
  },

  async 'POST /api/cty.dat'(station, request, response, query) {
    const name = query.get('name') ?? 'The file';
    const { entityCount } = station.logDesk.replaceCountryFile(name, await bodyOf(request));
    sendJson(response, 200, { summary: `${name}: ${entityCount} countries` });
  },

  async 'POST /api/link-file'(station, request, response, query) {
    const name = query.get('name') ?? 'file';
    const content = await bodyOf(request);
    station.linkDesk.conversation.sendFile(name, content);
    sendJson(response, 200, { summary: `${name} is on its way` });
  },

  async 'GET /api/link-file'(station, _request, response, query) {
    sendForeignFile(response, readFile(station.database, Number(query.get('id'))));
  },

  async 'POST /api/mail-attachment'({ mailDesk }, request, response, query) {
    const file = { name: query.get('name') ?? 'file', type: query.get('type') ?? '', content: await bodyOf(request) };
    new Drafts(mailDesk.room, accountIn(mailDesk, query)).attach(Number(query.get('id')), file);
    sendJson(response, 200, { summary: `${file.name} is attached` });
  },

  async 'GET /api/mail-attachment'({ mailDesk }, _request, response, query) {
    const [id, attachmentId, accountId] = [
      Number(query.get('id')),
      Number(query.get('attachment')),
      accountIn(mailDesk, query),
    ];
    const source = new (mailDesk.room.mails.isDraft(id) ? Drafts : Folders)(mailDesk.room, accountId);
    sendForeignFile(response, await source.attachment(id, attachmentId));
  },

  async 'GET /api/mail.eml'({ mailDesk }, _request, response, query) {
    const id = Number(query.get('id'));
    sendForeignFile(response, {
      name: `mail-${id}.eml`,
      content: new Folders(mailDesk.room, accountIn(mailDesk, query)).source(id),
    });
  },

  'GET /api/log.adi': logExport('adif', 'adi'),
  'GET /api/log.csv': logExport('csv', 'csv'),
  'GET /api/log.cbr': logExport('cabrillo', 'cbr'),

  async 'GET /api/ALL.TXT'(station, _request, response, query) {
    const source = query.get('source') === 'practice' ? 'practice' : 'air';
    await sendFile(response, 'ALL.TXT', formatAllTxt(station.database, source, query.get('text') ?? ''));
  },
};

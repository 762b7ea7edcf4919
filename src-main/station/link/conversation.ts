// What two operators do over a link: lines of text, which go ahead of files, and files, checked from end to end.
import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { z } from 'zod';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { LINK_MODE_FACTS, MAX_LINK_FILE_BYTES, type LinkEntry } from '../../../src-shared/link.ts';
import { asTelex, WRU } from '../../../src-shared/telex.ts';
import type { LinkStream } from '../../modes/link/stream.ts';
import { record, RecordReader, withoutControls, type Parsed } from './records.ts';

const PIECE_BYTES = 2000;
const LONGEST_NAME = 200;
/** On telex, this line is the key that asks for the other station's answerback. */
const WHO_ARE_YOU = 'WRU?';
const headerSchema = z.object({ name: z.string(), bytes: z.int().min(0).max(MAX_LINK_FILE_BYTES), sha256: z.string() });

export interface Item extends Pick<LinkEntry, 'direction' | 'kind' | 'text' | 'bytes' | 'status'> {
  doneBytes: number;
  /** Of a received file, once it is no longer open. */
  content: Buffer | null;
}

interface Outgoing {
  item: Item;
  pieces: { wire: Buffer; bytes: number }[];
}

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('base64');
const safeName = (name: string): string =>
  withoutControls(name.replace(/^.*[/\\]/s, '')).slice(-LONGEST_NAME) || 'file';

function parseHeader(bytes: Buffer): z.infer<typeof headerSchema> | null {
  try {
    return headerSchema.parse(JSON.parse(bytes.toString()));
  } catch {
    return null;
  }
}

/** `item` is emitted when one is new and when its status changes; `close` once, at the end. */
export class Conversation extends EventEmitter<{ item: [Item]; close: [error: string | null] }> {
  readonly stream: LinkStream;
  readonly open = new Set<Item>();
  isEnding = false;
  private readonly reader = new RecordReader();
  private readonly waiting: Record<Item['kind'], Outgoing[]> = { text: [], file: [] };
  /** Written and not yet acknowledged, with the place in the stream where each ends. */
  private readonly written: { item: Item; end: number; bytes: number; before: number; isLast: boolean }[] = [];
  private writtenBytes = 0;
  private isWriting = false;
  private incoming: { item: Item; sha256: string; parts: Buffer[] } | null = null;

  constructor(stream: LinkStream) {
    super();
    this.stream = stream;
    stream.on('data', (chunk: Buffer) => this.reader.push(chunk).forEach((parsed) => this.take(parsed)));
    stream.on('change', () => this.follow());
    stream.on('error', (error) => this.close(messageOf(error)));
    stream.on('close', () => this.close(null));
  }

  get isTextOnly(): boolean {
    return LINK_MODE_FACTS[this.stream.mode].isTextOnly === true;
  }

  /** On telex, none of it is sent unless all of it can be. */
  say(text: string): void {
    const { isTextOnly } = this;
    for (const line of (isTextOnly ? asTelex(text) : text)
      .split(/\r\n?|\n/)
      .map(withoutControls)
      .filter(Boolean)) {
      const wire = Buffer.from(isTextOnly && line === WHO_ARE_YOU ? WRU : `${line}\r\n`);
      this.queue('text', line, 0, [{ wire, bytes: 0 }]);
    }
  }

  sendFile(path: string, content: Uint8Array): void {
    const name = safeName(path);
    if (this.isTextOnly)
      throw new InputError('Telex carries only text: paste it as a message, or use another mode for files');
    if (content.length > MAX_LINK_FILE_BYTES)
      throw new InputError(`${name} is over ${MAX_LINK_FILE_BYTES / 1e6} MB, which would take all day`);
    const header = JSON.stringify({ name, bytes: content.length, sha256: sha256(content) });
    const pieces = Array.from({ length: Math.ceil(content.length / PIECE_BYTES) }, (_, index) => {
      const piece = content.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
      return { wire: record('D', piece), bytes: piece.length };
    });
    this.queue('file', name, content.length, [{ wire: record('F', Buffer.from(header)), bytes: 0 }, ...pieces]);
  }

  /** Gives up the first file that the modem does not have whole yet. */
  cancelFile(): void {
    const [first] = this.waiting.file;
    if (first === undefined) throw new InputError('The rest of the file is already on its way');
    first.pieces = [{ wire: record('X', new Uint8Array(0)), bytes: 0 }];
    this.settle(first.item, 'failed');
  }

  /** Once all that is waiting has been sent. */
  end(): void {
    this.isEnding = true;
    this.pump();
  }

  private queue(kind: Item['kind'], text: string, bytes: number, pieces: Outgoing['pieces']): void {
    if (this.isEnding) throw new InputError('The link is being ended');
    this.waiting[kind].push({ item: this.begin('tx', kind, text, bytes), pieces });
    this.pump();
  }

  private begin(direction: Item['direction'], kind: Item['kind'], text: string, bytes: number): Item {
    const item: Item = { direction, kind, text, bytes, status: 'open', doneBytes: 0, content: null };
    this.open.add(item);
    this.emit('item', item);
    return item;
  }

  private settle(item: Item, status: Item['status']): void {
    if (!this.open.delete(item)) return;
    item.status = status;
    this.emit('item', item);
  }

  private pump(): void {
    if (this.isWriting || !this.stream.writable) return;
    const list = this.waiting[this.waiting.text.length > 0 ? 'text' : 'file'];
    const [next] = list;
    if (next === undefined) {
      if (this.isEnding) this.stream.end();
      return;
    }
    const { item, pieces } = next;
    const { wire, bytes } = pieces.shift()!;
    if (pieces.length === 0) list.shift();
    const before = item.bytes - bytes - pieces.reduce((total, piece) => total + piece.bytes, 0);
    this.writtenBytes += wire.length;
    this.written.push({ item, end: this.writtenBytes, bytes, before, isLast: pieces.length === 0 });
    this.isWriting = true;
    this.stream.write(wire, () => {
      this.isWriting = false;
      this.pump();
    });
  }

  private follow(): void {
    const { acknowledgedBytes, isSending } = this.stream;
    for (let piece; (piece = this.written[0]) !== undefined; this.written.shift()) {
      piece.item.doneBytes = piece.before + Math.max(0, piece.bytes - Math.max(0, piece.end - acknowledgedBytes));
      if (piece.end > acknowledgedBytes) break;
      if (piece.isLast) this.settle(piece.item, 'done');
    }
    if (isSending) this.reader.flush().forEach((parsed) => this.take(parsed));
  }

  private take(parsed: Parsed): void {
    if (parsed.kind === 'line') {
      this.emit('item', {
        direction: 'rx',
        kind: 'text',
        text: parsed.text,
        bytes: 0,
        status: 'done',
        doneBytes: 0,
        content: null,
      });
      return;
    }
    if (parsed.kind !== 'D') this.closeFile();
    const header = parsed.kind === 'F' ? parseHeader(parsed.bytes) : null;
    if (header !== null)
      this.incoming = {
        item: this.begin('rx', 'file', safeName(header.name), header.bytes),
        sha256: header.sha256,
        parts: [],
      };
    if (this.incoming === null) return;
    const { item, parts } = this.incoming;
    if (parsed.kind === 'D') {
      parts.push(parsed.bytes);
      item.doneBytes += parsed.bytes.length;
    }
    if (item.doneBytes >= item.bytes) this.closeFile();
  }

  private closeFile(): void {
    if (this.incoming === null) return;
    const { item, parts, sha256: expected } = this.incoming;
    this.incoming = null;
    item.content = Buffer.concat(parts);
    this.settle(item, sha256(item.content) === expected ? 'done' : 'failed');
  }

  /** Also for a link that is stopped from this end. */
  close(error: string | null): void {
    this.reader.flush().forEach((parsed) => this.take(parsed));
    this.closeFile();
    for (const item of this.open) this.settle(item, 'failed');
    this.emit('close', error);
    this.removeAllListeners();
    this.stream.destroy();
  }
}

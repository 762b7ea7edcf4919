// The real WSJT-X under Xvfb, driven through its UDP protocol on loopback.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { run, start } from './programs.ts';

const FIELDS = {
  0: 'maxSchema:u32 version revision',
  1: 'dialHz:u64 mode dxCall report txMode isTxEnabled:bool isSending:bool isDecoding:bool rxHz:u32 txHz:u32 myCall myGrid dxGrid isWatchdog:bool submode isFast:bool special:u8 tolerance:u32 period:u32 configuration txMessage',
  2: 'isNew:bool time:u32 snr:i32 dt:f64 hz:u32 mode text isDoubtful:bool isOffAir:bool',
  5: 'off:dateTime call grid frequencyHz:u64 mode sent received power comment name on:dateTime operator myCall myGrid exchangeSent exchangeReceived propagation',
  12: 'adif',
};

function parseDatagram(bytes) {
  let at = 12;
  const take = (size, read) => bytes[read]((at += size) - size);
  const readers = {
    bool: () => take(1, 'readUInt8') === 1,
    u8: () => take(1, 'readUInt8'),
    u32: () => take(4, 'readUInt32BE'),
    i32: () => take(4, 'readInt32BE'),
    u64: () => Number(take(8, 'readBigUInt64BE')),
    f64: () => take(8, 'readDoubleBE'),
    dateTime: () => ({ utcMs: (readers.u64() - 2_440_588) * 86_400_000 + readers.u32(), spec: readers.u8() }),
    text() {
      const length = Math.max(0, readers.i32());
      return bytes.toString('utf8', at, (at += length));
    },
  };
  const datagram = {
    magic: bytes.readUInt32BE(0),
    schema: bytes.readUInt32BE(4),
    type: bytes.readUInt32BE(8),
    id: readers.text(),
    bytes,
    bodyAt: at,
  };
  for (const [name, kind = 'text'] of FIELDS[datagram.type]?.split(' ').map((field) => field.split(':')) ?? [])
    datagram[name] = readers[kind]();
  return { ...datagram, unread: bytes.length - at };
}

/** A map or logger: it owns the port, and answers to wherever the datagrams come from. */
export async function listenAsServer(group = null, port = 0) {
  const socket = createSocket({ type: 'udp4', reuseAddr: group !== null }).bind(port, group ?? '127.0.0.1');
  await once(socket, 'listening');
  if (group !== null) socket.addMembership(group, '127.0.0.1');
  const datagrams = [];
  let peer;
  socket.on('message', (bytes, from) => {
    peer = from;
    datagrams.push(parseDatagram(bytes));
  });
  const send = (bytes) => socket.send(bytes, peer.port, peer.address);
  return {
    port: socket.address().port,
    datagrams,
    send,
    ofType: (wanted) => datagrams.filter(({ type }) => type === wanted),
    /** A Reply is a Decode without its first and last flags, plus the modifier keys. */
    reply({ bytes, bodyAt }) {
      const reply = Buffer.concat([bytes.subarray(0, bodyAt), bytes.subarray(bodyAt + 1, -1), Buffer.of(0)]);
      reply.writeUInt32BE(4, 8);
      send(reply);
    },
    [Symbol.dispose]: () => socket.close(),
  };
}

function removeSharedMemory(pid) {
  for (const [id, , creator] of run('ipcs', ['-m', '-p'])
    .split('\n')
    .map((line) => line.split(/\s+/))) {
    if (creator === String(pid)) run('ipcrm', ['-m', id]);
  }
}

export async function startWsjtx(folder, env, port) {
  const stack = new AsyncDisposableStack();
  const configuration = {
    MyCall: 'W9XYZ',
    MyGrid: 'EN37',
    Rig: 'None',
    SoundInName: 'a.monitor',
    SoundOutName: 'b',
    AudioInputChannel: 'Mono',
    AudioOutputChannel: 'Mono',
    UDPServer: '127.0.0.1',
    UDPServerPort: port,
    AcceptUDPRequests: true,
    PSKReporter: false,
    QuickCall: true,
    MonitorOFF: false,
    '73TxDisable': true,
    PromptToLog: true,
  };
  const lines = Object.entries(configuration).map(([key, value]) => `${key}=${value}`);
  mkdirSync(folder.file('.config'), { recursive: true });
  writeFileSync(
    folder.file('.config/WSJT-X.ini'),
    ['[Configuration]', ...lines, '[Common]', 'Mode=FT8', 'AutoSeq=true', 'NDepth=1', ''].join('\n'),
  );

  const xvfb = stack.use(
    start('Xvfb', ['-displayfd', 1, '-nolisten', 'tcp', '-screen', 0, '1280x900x24'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    }),
  );
  const display = { ...env, TMPDIR: folder.path, DISPLAY: `:${String(await once(xvfb.stdout, 'data')).trim()}` };
  // In a group of its own, so that its decoder process goes with it.
  const wsjtx = start('wsjtx', [], { env: display, cwd: folder.path, detached: true });
  stack.defer(async () => {
    process.kill(-Number(wsjtx.pid), 'SIGKILL');
    await wsjtx.exited;
    removeSharedMemory(wsjtx.pid);
  });
  return Object.assign(stack, {
    /** Presses OK in its "Log QSO" window; false if that is not open yet. */
    confirmLog() {
      try {
        run('xdotool', ['search', '--onlyvisible', '--name', 'Log QSO', 'windowfocus', '--sync', 'key', 'Return'], {
          env: display,
        });
        return true;
      } catch {
        return false;
      }
    },
  });
}

// Radios that answer: the real rigctld with its dummy, and a simulated Icom on a pseudo-terminal.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { run, start } from './programs.ts';
import { openPty } from './pty.ts';

/** Hamlib's own client. */
export const askRigctld = (address, command) =>
  run('rigctl', ['-m', 2, '-r', address, ...command.split(' ')])
    .trim()
    .split('\n');

export async function startRigctld(port, flags = ['-P', 'RIG']) {
  const rigctld = start('rigctld', ['-m', 1, '-T', '127.0.0.1', '-t', port, ...flags]);
  for (let isUp = false; !isUp; await sleep(30)) {
    const socket = connect(port, '127.0.0.1');
    isUp = await once(socket, 'connect').then(
      () => true,
      () => false,
    );
    socket.destroy();
  }
  const address = `127.0.0.1:${port}`;
  // rigctl 4.5.4 gives the receiver's dial for this.
  const txDial = () => run('socat', ['-', `tcp:${address}`], { input: 'i\n' }).trim();
  return Object.assign(rigctld, { address, ask: (command) => askRigctld(address, command), txDial });
}

/** It stores what it is told and repeats it; `stuck` values stay as they are. */
export async function simulateIcom(path) {
  const pty = await openPty(path);
  const radio = Object.assign(pty, {
    state: { RXF: '2.182000', TXF: '2.182000', MODE: 'AM', TRX: 'RX' },
    stuck: {},
    isOn: true,
    sentences: [],
  });
  createInterface({ input: pty.stdout }).on('line', (line) => {
    radio.sentences.push(line);
    const [, id, name, value] = /^\$PICOA,90,(\d\d),(\w+)(?:,(.*))?\*/.exec(line) ?? [];
    if (!radio.isOn || name === undefined) return;
    radio.state[name] = radio.stuck[name] ?? value ?? radio.state[name];
    const body = `PICOA,${id},90,${name},${radio.state[name]}`;
    const sum = Buffer.from(body)
      .reduce((a, b) => a ^ b)
      .toString(16)
      .toUpperCase()
      .padStart(2, '0');
    pty.stdin.write(`$${body}*${sum}\r\n`);
  });
  return radio;
}

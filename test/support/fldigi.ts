// Debian's fldigi under Xvfb, on a private PulseAudio, driven by its XML-RPC on loopback.
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatWav } from '../../src-main/audio/wav.ts';
import { withHeadroom } from '../../src-main/dsp/channel.ts';
import { freePort, scratchFolder, start } from './programs.ts';
import { pulseEnvironment, startPulse } from './pulse-audio.ts';

/** It is to look for no other program, and no server. */
const SETTINGS = {
  MYCALL: 'K1ABC',
  AUDIOIO: 2,
  CLIENT_TO_FLRIG: 0,
  CHKUSEXMLRPCIS: 0,
  XML_LOGBOOK: 0,
  CHECK_FOR_UPDATES: 0,
  CONNECT_TO_N3FJP: 0,
  CONNECT_TO_MACLOGGER: 0,
  CONNECT_TO_FDSERVER: 0,
  DXC_AUTO_CONNECT: 0,
  TCP_UDP_AUTO_CONNECT: 0,
  USEPSKREP: 0,
  KMLSERVER_ENABLED: 0,
};

export async function startFldigi(mode, centreHz) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(scratchFolder());
  stack.use(await startPulse(folder));
  const xvfb = stack.use(start('Xvfb', ['-displayfd', 1, '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] }));
  const display = `:${String(await once(xvfb.stdout, 'data')).trim()}`;
  const env = {
    ...pulseEnvironment(folder),
    DISPLAY: display,
    PULSE_SOURCE: 'a.monitor',
    PULSE_SINK: 'b',
    PULSE_LATENCY_MSEC: '1000',
  };
  const config = folder.file('fldigi');
  const tags = Object.entries(SETTINGS).map(([name, value]) => `<${name}>${value}</${name}>`);
  mkdirSync(config);
  writeFileSync(`${config}/fldigi_def.xml`, `<FLDIGI_DEFS>\n${tags.join('\n')}\n</FLDIGI_DEFS>\n`);
  const port = await freePort();
  const servers = [
    ['xmlrpc', port],
    ['arq', await freePort()],
  ].flatMap(([name, number]) => [`--${name}-server-address`, '127.0.0.1', `--${name}-server-port`, number]);
  stack.use(start('fldigi', ['--home-dir', folder.path, '--config-dir', config, ...servers], { env }));

  async function call(method, type, value) {
    const params = type === undefined ? '' : `<param><value><${type}>${value}</${type}></value></param>`;
    const body = `<?xml version="1.0"?><methodCall><methodName>${method}</methodName><params>${params}</params></methodCall>`;
    const headers = { 'content-type': 'text/xml' };
    return (await fetch(`http://127.0.0.1:${port}/RPC2`, { method: 'POST', headers, body })).text();
  }
  const printed = async () =>
    Buffer.from(/<base64>([^<]*)/.exec(await call('rx.get_data'))?.[1] ?? '', 'base64').toString('latin1');

  for (let tries = 0; !(await call('main.get_trx_state').catch(() => '')).includes('RX'); tries++) {
    if (tries === 120) throw new Error('fldigi did not start');
    await sleep(500);
  }
  await sleep(3000);
  await call('modem.set_by_name', 'string', mode);
  await sleep(1000);
  await call('main.set_squelch', 'boolean', 0);

  return Object.assign(stack.move(), {
    /** What it prints of these samples, which are played in real time. It is told their frequency. */
    async read(samples) {
      await call('modem.set_carrier', 'int', centreHz);
      await printed();
      writeFileSync(folder.file('in.wav'), formatWav(withHeadroom(samples), 12_000));
      const { exited } = start('paplay', ['--device=a', folder.file('in.wav')], { env });
      let text = '';
      while ((await Promise.race([exited, sleep(2000, null)])) === null) text += await printed();
      await sleep(2000);
      return (text + (await printed())).replaceAll('\r', '');
    },
    /** A WAV file of what it sends in that time. */
    async send(text, seconds) {
      await call('modem.set_carrier', 'int', centreHz);
      {
        const flags = [
          '--device=b.monitor',
          '--file-format=wav',
          '--channels=1',
          '--rate=48000',
          folder.file('out.wav'),
        ];
        await using recorder = start('parec', flags, { env });
        await call('text.add_tx', 'string', text);
        await call('main.tx');
        await Promise.race([sleep(1000 * seconds), recorder.exited]);
      }
      return readFileSync(folder.file('out.wav'));
    },
  });
}

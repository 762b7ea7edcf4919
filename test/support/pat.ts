// The real Pat, in a folder of its own. It is given nothing but loopback to talk to.
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, run, scratchFolder, start } from './programs.ts';

/** Asked by HTTP: a look at the telnet port itself would end Pat's listening for good. */
async function isListening(httpPort) {
  const response = await fetch(`http://127.0.0.1:${httpPort}/api/status`).catch(() => null);
  return response !== null && (await response.json()).active_listeners.includes('telnet');
}

/** For `await using`. `password` is what it answers a secure login with. */
export async function openPat(call, { password = '' } = {}) {
  const cleanup = new AsyncDisposableStack();
  const folder = cleanup.use(scratchFolder());
  const [telnetPort, httpPort] = [await freePort(), await freePort()];
  // Left to itself it reports to winlink.org, has an alias that dials a Winlink server, and listens on every interface.
  const config = {
    mycall: call,
    secure_login_password: password,
    locator: 'JO59',
    version_reporting_disabled: true,
    connect_aliases: {},
    listen: [],
    schedule: {},
    http_addr: `127.0.0.1:${httpPort}`,
    telnet: { listen_addr: `127.0.0.1:${telnetPort}`, password: '' },
  };
  writeFileSync(folder.file('config.json'), JSON.stringify(config));
  const paths = { config: 'config.json', mbox: 'mbox', log: 'pat.log', 'event-log': 'events.json', forms: 'forms' };
  const flags = Object.entries(paths).flatMap(([flag, name]) => [`--${flag}`, folder.file(name)]);
  const env = { PATH: process.env.PATH, HOME: folder.path, GZIP_EXPERIMENT: '0' };
  const runPat = (args, options) => run('pat-winlink', [...flags, ...args], { env, ...options });
  const startPat = (args, stdio) => cleanup.use(start('pat-winlink', [...flags, ...args], { env, stdio }));

  function pathsIn(box) {
    const path = join(folder.path, 'mbox', call, box);
    return existsSync(path) ? readdirSync(path).map((name) => join(path, name)) : [];
  }

  function extract(path) {
    const cwd = mkdtempSync(folder.file('files-'));
    const shown = runPat(['extract', path], { cwd });
    const files = Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name))]));
    return { subject: /^Subject: *(.*)$/m.exec(shown)?.[1], shown, files };
  }

  return {
    /** `to` is one address. `files` maps names to contents. With a false `.jpg`, Pat drops the text and never sends the mail. */
    compose({ to, subject, text, files = {} }) {
      const source = mkdtempSync(folder.file('files-'));
      for (const [name, content] of Object.entries(files)) writeFileSync(join(source, name), content);
      const attached = Object.keys(files).flatMap((name) => ['-a', join(source, name)]);
      runPat(['compose', '--p2p-only', '-s', subject, ...attached, to], { input: text });
    },

    /** Gives the port of its telnet listener. */
    async listen() {
      const child = startPat(['--listen', 'telnet', 'http'], 'ignore');
      while (!(await isListening(httpPort))) {
        if (child.exitCode !== null) throw new Error(`Pat has stopped: ${readFileSync(folder.file('pat.log'))}`);
        await sleep(20);
      }
      return telnetPort;
    },

    /** Calls a telnet port on loopback, and gives all that Pat printed once it has left. */
    async connect(port, theirCall) {
      const child = startPat(['connect', `telnet://${call}:x@127.0.0.1:${port}/${theirCall}`], 'pipe');
      const [output, errors] = await Promise.all([textOf(child.stdout), textOf(child.stderr), child.exited]);
      return output + errors;
    },

    /** Of `in`, `out` or `sent`. A listening Pat files its mail a moment after the exchange: poll this. */
    count: (box) => pathsIn(box).length,

    /** As Pat itself reads them, by subject: `{ subject, shown, files }`, where `shown` is headers and text. */
    messages: (box) =>
      pathsIn(box)
        .map(extract)
        .toSorted((a, b) => a.subject.localeCompare(b.subject)),

    [Symbol.asyncDispose]: () => cleanup.disposeAsync(),
  };
}

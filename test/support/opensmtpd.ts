// Debian's OpenSMTPD on loopback, as the internet. Its queue and control socket have fixed paths, so it runs with
// private mounts over them: several can run at once, and none touches the computer's own mail server.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { vi } from 'vitest';
import { freePort, lacks, scratchFolder, start } from './programs.ts';

export function lacksOpensmtpd() {
  if (process.getuid?.() === 0 && spawnSync('unshare', ['--mount', 'true']).status === 0) return lacks('smtpd');
  process.stderr.write('Skipped: OpenSMTPD must run as root, with mounts of its own\n');
  return true;
}

/**
 * For `await using`. It keeps the mail for `users` at `domain`, passes that for each domain in `relays` to its port on
 * loopback, and refuses all else. Give a `port` to bring a stopped server back where it was.
 */
export async function startOpensmtpd({ domain = 'shore.example', users = ['ann', 'bob'], relays = {}, port } = {}) {
  port ??= await freePort();
  const folder = scratchFolder();
  chmodSync(folder.path, 0o755);
  mkdirSync(folder.file('mail'));
  chmodSync(folder.file('mail'), 0o777);
  const config = [
    `table users { ${users.map((user) => `"${user}@${domain}" = nobody`).join(', ')} }`,
    `table known { ${users.map((user) => `"${user}@${domain}"`).join(', ')} }`,
    `listen on 127.0.0.1 port ${port} hostname "${domain}"`,
    `action keep maildir "${folder.file('mail')}/%{rcpt.user:lowercase}" virtual <users>`,
    'match from any for rcpt-to <known> action keep',
    ...Object.entries(relays).flatMap(([theirs, theirPort]) => [
      `action "${theirs}" relay host "smtp://127.0.0.1:${theirPort}" helo "${domain}"`,
      `match from any for domain "${theirs}" action "${theirs}"`,
    ]),
  ];
  writeFileSync(folder.file('smtpd.conf'), `${config.join('\n')}\n`);
  // It looks up each client, and that must not leave this computer.
  writeFileSync(folder.file('resolv.conf'), 'lookup file\nnameserver 127.0.0.1\n');
  const script = [
    'mount --bind "$0/resolv.conf" /etc/resolv.conf',
    'mount -t tmpfs tmpfs /var/spool',
    'mount -t tmpfs tmpfs /run',
    'exec smtpd -dv -f "$0/smtpd.conf"',
  ].join(' && ');
  const smtpd = start('unshare', ['--mount', 'sh', '-c', script, folder.path], { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  smtpd.stderr.on('data', (text) => (log += text));

  const server = {
    port,
    domain,
    url: `smtp://127.0.0.1:${port}`,
    log: () => log,
    /** What the user has so far, as a Maildir holds it: with LF, and the server's own headers first. */
    delivered(user) {
      const inbox = folder.file(`mail/${user}/new`);
      return (existsSync(inbox) ? readdirSync(inbox) : []).toSorted().map((name) => readFileSync(`${inbox}/${name}`));
    },
    /** The same, once there are `count` messages. */
    waitFor: (user, count = 1) =>
      vi.waitUntil(() => server.delivered(user).length >= count && server.delivered(user), { timeout: 30_000 }),
    /** What it delivered can still be read. What it had queued is gone. */
    stop: () => smtpd[Symbol.asyncDispose](),
    async [Symbol.asyncDispose]() {
      await server.stop();
      folder[Symbol.dispose]();
    },
  };
  try {
    await vi.waitUntil(() => log.includes('will accept at most') || smtpd.exitCode !== null, { timeout: 30_000 });
  } finally {
    if (!log.includes('will accept at most')) await server[Symbol.asyncDispose]();
  }
  if (smtpd.exitCode !== null) throw new Error(`OpenSMTPD did not start:\n${log}`);
  return server;
}

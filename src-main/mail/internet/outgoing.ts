// Passes a letter to the internet: through a relay, or to each domain's own servers (RFC 5321 §5.1).
import { Resolver } from 'node:dns/promises';
import { domainToASCII } from 'node:url';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { domainOf, isAddress } from '../../../src-shared/mail/addresses.ts';
import type { Letter } from '../message/letter.ts';
import { handOver, type Delivery, type NextHop } from './hand-over.ts';

export type { Delivery };
type Dns = Pick<Resolver, 'resolveMx'> & Record<'resolve4' | 'resolve6', (name: string) => Promise<string[]>>;

export interface OutgoingOptions {
  /** `smtp://` or `smtps://`, then `[user:password@]host[:port]`. */
  relay?: string;
  /** Our own, to greet with. */
  domain: string;
  /** Ends the attempt. What has no answer yet is left for later. */
  signal?: AbortSignal;
  resolver?: Dns;
  exchangePort?: number;
}

const SMTP_PORT = 25;
const SMTPS_PORT = 465;
const MAX_EXCHANGES = 5;

/** Throws an `InputError` for a URL that cannot be used. It is not repeated, since it may hold a password. */
export function parseRelay(relay: string): NextHop {
  const complaint = new InputError('The relay must be smtp://[USER:PASSWORD@]HOST[:PORT], or smtps:// likewise');
  const url = URL.parse(relay);
  if (url === null || !/^smtps?:$/.test(url.protocol) || url.hostname === '') throw complaint;
  const secure = url.protocol === 'smtps:';
  const host = url.hostname.replaceAll(/[[\]]/g, '');
  const isLoopback = /^(?:localhost|127(?:\.\d+){3}|::1)$/i.test(host);
  const hop = { host, port: Number(url.port) || (secure ? SMTPS_PORT : SMTP_PORT), secure, ignoreTLS: isLoopback };
  if (url.username === '') return hop;
  try {
    const credentials = { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) };
    // A password never leaves this computer in the clear.
    return { ...hop, credentials, requireTLS: !isLoopback };
  } catch {
    throw complaint;
  }
}

/** None if the DNS says there are none. It rejects if the DNS does not answer. */
const records = <T>(query: Promise<T[]>): Promise<T[]> =>
  query.catch((error: NodeJS.ErrnoException) => {
    if (['ENODATA', 'ENOTFOUND', 'EBADNAME'].includes(error.code ?? '')) return [];
    throw error;
  });

/** The addresses to try, best first. */
async function findExchanges(domain: string, dns: Dns): Promise<string[]> {
  const listed = (await records(dns.resolveMx(domain))).toSorted((a, b) => a.priority - b.priority);
  // An exchange without a name says that the domain takes no mail (RFC 7505).
  const names = listed.length === 0 ? [domain] : listed.map(({ exchange }) => exchange).filter((n) => n.length > 1);
  const queries = names.slice(0, MAX_EXCHANGES).flatMap((name) => [dns.resolve4(name), dns.resolve6(name)]);
  const answers = await Promise.allSettled(queries.map(records));
  const hosts = answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value.slice(0, 2) : []));
  const unanswered = answers.find((answer) => answer.status === 'rejected');
  if (hosts.length === 0 && unanswered !== undefined) throw unanswered.reason;
  return [...new Set(hosts)];
}

const allAs = (to: string[], outcome: Delivery['outcome'], reason: string): Delivery[] =>
  to.map((address) => ({ address, outcome, reason }));

async function sendToDomain(letter: Letter, domain: string, options: OutgoingOptions): Promise<Delivery[]> {
  const { resolver = new Resolver({ timeout: 5000, tries: 2 }), exchangePort = SMTP_PORT, signal } = options;
  let hosts: string[];
  try {
    hosts = await findExchanges(domainToASCII(domain), resolver);
  } catch (error) {
    return allAs(letter.to, 'later', `Cannot look up ${domain}: ${messageOf(error)}`);
  }
  const deliveries = allAs(letter.to, 'failed', `5.1.2 There is no mail server for ${domain}`);
  let { to } = letter;
  for (const host of hosts) {
    // Between servers, any encryption is better than none, and few certificates would pass (RFC 7435).
    const hop = { host, port: exchangePort, opportunisticTLS: true, tls: { rejectUnauthorized: false } };
    const tried = await handOver({ ...letter, to }, { ...hop, name: options.domain }, signal);
    deliveries.push(...tried);
    to = tried.filter(({ outcome }) => outcome === 'later').map(({ address }) => address);
    if (to.length === 0) break;
  }
  return deliveries;
}

/** One attempt, with a result for each recipient, in their order. It rejects only for a malformed `relay`. */
export async function sendOut(letter: Letter, options: OutgoingOptions): Promise<Delivery[]> {
  const { relay = '', domain, signal } = options;
  const to = [...new Set(letter.to)].filter(isAddress);
  const deliveries = allAs(letter.to, 'failed', '5.1.3 That is not an e-mail address');
  if (relay === '') {
    const attempts = Array.from(Map.groupBy(to, domainOf), ([theirs, some]) =>
      sendToDomain({ ...letter, to: some }, theirs, options),
    );
    deliveries.push(...(await Promise.all(attempts)).flat());
  } else if (to.length > 0) {
    deliveries.push(...(await handOver({ ...letter, to }, { ...parseRelay(relay), name: domain }, signal)));
  }
  const latest = new Map(deliveries.map((delivery) => [delivery.address, delivery]));
  return letter.to.map((address) => latest.get(address)!);
}

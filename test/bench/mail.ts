// What mail costs on the air, against B2F with the same letters.
import { Random } from '../../src-main/dsp/random.ts';
import { emptyTally } from '../../src-main/mail/on-board/sparks-exchange.ts';
import { exchangeWithWinlink } from '../../src-main/mail/on-board/winlink-exchange.ts';
import { randomBytes } from '../support/links.ts';
import { linkPair, meet, openShip, openShore, SHORT_MAILS } from '../support/mail.ts';
import { printTable } from './measuring.ts';

const ATTACHMENT_BYTES = 20_000;

async function loaded(mails) {
  const shore = openShore();
  const ship = openShip(shore);
  for (const each of mails) await ship.post(each);
  return { ship, shore };
}

async function bySparks(mails) {
  const { ship, shore } = await loaded(mails);
  const link = await meet(ship, shore, { limitBytes: 50_000 });
  return { link, sent: ship.subjects('sent').length };
}

/** With the secure login, as a Winlink gateway asks for it. */
async function byB2f(mails) {
  const { ship } = await loaded(mails);
  const link = linkPair();
  const both = { secret: 'password', isRelay: true, tally: emptyTally() };
  await Promise.all([
    exchangeWithWinlink(ship.room, link.ends[0], { ...both, myCall: 'WDA1234', theirCall: 'C0AST', isCaller: true }),
    exchangeWithWinlink(openShip([]).room, link.ends[1], {
      ...both,
      myCall: 'C0AST',
      theirCall: 'WDA1234',
      isCaller: false,
    }),
  ]);
  return { link, sent: ship.subjects('sent').length };
}

export async function mail() {
  const photo = { subject: 'Photo', text: '', files: { 'photo.jpg': randomBytes(ATTACHMENT_BYTES, new Random(1)) } };
  const rows = [];
  for (const [name, mails] of Object.entries({ 'ten short mails': SHORT_MAILS, 'a 20 kB attachment': [photo] })) {
    for (const [protocol, carry] of Object.entries({ Sparks: bySparks, B2F: byB2f })) {
      const { link, sent } = await carry(mails);
      if (sent !== mails.length) throw new Error(`${protocol} did not carry ${name}`);
      const overhead = mails.length === 1 ? `${((100 * link.totalBytes()) / ATTACHMENT_BYTES - 100).toFixed(1)} %` : '';
      rows.push([name, protocol, link.totalBytes(), link.flights.length - 1, overhead]);
    }
  }
  printTable('Mail, both directions counted', ['Mail', 'Protocol', 'Bytes', 'Changeovers', 'Overhead'], rows);
}

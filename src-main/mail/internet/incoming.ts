// Where the internet hands a gateway the mail for its ships. It takes no other, from anyone.
import { domainToASCII } from 'node:url';
import { InputError } from '../../../src-shared/errors.ts';
import { domainOf } from '../../../src-shared/mail/addresses.ts';
import type { Letter } from '../message/letter.ts';
import type { Endpoint, MailServer } from './listening.ts';
import { serveSmtp } from './smtp.ts';

export interface IncomingOptions extends Endpoint {
  domain: string;
  /** Asked only about addresses at `domain`, in the case they came in. */
  accepts: (address: string) => boolean;
  deliver: (letter: Letter) => Promise<void>;
}

export function serveIncoming({ domain, accepts, deliver, ...endpoint }: IncomingOptions): Promise<MailServer> {
  const name = domainToASCII(domain) || domain;
  return serveSmtp(endpoint, {
    options: { name, disabledCommands: ['AUTH'] },
    checkRecipient(address) {
      if (domainToASCII(domainOf(address)) !== name) throw new InputError(`Only mail for ${name} is taken here`);
      if (!accepts(address)) throw new InputError(`There is no ${address} here`);
    },
    take: (letter) => deliver(letter),
  });
}

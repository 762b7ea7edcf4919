// Parsers for the options of `mail` and `gateway`.
import { InvalidArgumentError } from 'commander';
import { parseAddress, type Address } from '../../src-shared/address.ts';
import { isAddress } from '../../src-shared/mail/addresses.ts';
import { isMailCall } from '../../src-shared/mail/coasts.ts';

function checked(
  isValid: (text: string) => boolean,
  form: string,
  tidy = (text: string): string => text,
): (text: string) => string {
  return (text) => {
    if (isValid(tidy(text))) return tidy(text);
    throw new InvalidArgumentError(`It must be ${form}.`);
  };
}

const lowerCase = (text: string): string => text.toLowerCase();

export const mailCall = checked(isMailCall, 'a call sign', (text) => text.toUpperCase());
export const mailAddress = checked(isAddress, 'a mail address');
export const mailDomain = checked((text) => /^[a-z\d-]+(?:\.[a-z\d-]+)+$/.test(text), 'a domain, in ASCII', lowerCase);
export const shipName = checked(
  (text) => /^(?=.{1,30}$)[a-z\d]+(?:[._-][a-z\d]+)*$/.test(text) && text !== 'postmaster',
  'up to 30 letters, digits, dots and dashes',
  lowerCase,
);
export const destination = checked((text) => parseAddress(text) !== null, 'HOST:PORT');

/** A port alone is on loopback, and port 0 is any that is free. */
export function listeningAddress(text: string): Address {
  const full = /^\d+$/.test(text) ? `127.0.0.1:${text}` : text;
  const address = parseAddress(full.replace(/:0$/, ':1'));
  if (address === null) throw new InvalidArgumentError('It must be PORT or HOST:PORT.');
  return full.endsWith(':0') ? { ...address, port: 0 } : address;
}

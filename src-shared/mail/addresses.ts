/** Mail to an account at this domain stays on board. A gateway puts the ship's public address in its place. */
export const ONBOARD_DOMAIN = 'ship.local';
export const WINLINK_DOMAIN = 'winlink.org';

export interface Person {
  name: string;
  address: string;
}

const ATOM = String.raw`[\p{L}\p{M}\p{N}!#$%&'*+/=?^_\x60{|}~-]+`;
const LABEL = String.raw`[\p{L}\p{N}][\p{L}\p{M}\p{N}-]*`;
const ADDRESS = new RegExp(String.raw`^${ATOM}(?:\.${ATOM})*@${LABEL}(?:\.${LABEL})*$`, 'u');
/** RFC 5321 §4.5.3.1.3. */
const LONGEST_ADDRESS = 254;

/** Whatever passes is safe in a header and in an SMTP command. */
export const isAddress = (text: string): boolean => text.length <= LONGEST_ADDRESS && ADDRESS.test(text);

export const localPartOf = (address: string): string => address.slice(0, Math.max(0, address.lastIndexOf('@')));
export const domainOf = (address: string): string => address.slice(address.lastIndexOf('@') + 1).toLowerCase();

/** As it would be typed. */
export function formatPerson({ name, address }: Person): string {
  if (name === '') return address;
  return `${/^[\p{L}\p{N} .'-]*$/u.test(name) ? name : `"${name.replaceAll(/["\\]/g, '\\$&')}"`} <${address}>`;
}

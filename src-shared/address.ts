export interface Address {
  host: string;
  port: number;
}

/** `host:port`, with an IPv6 host in square brackets; null for anything else. */
export function parseAddress(text: string): Address | null {
  const [, bracketed, plain, port] = /^(?:\[([0-9a-f:]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(text) ?? [];
  const host = bracketed ?? plain;
  return host === undefined || Number(port) < 1 || Number(port) > 65_535 ? null : { host, port: Number(port) };
}

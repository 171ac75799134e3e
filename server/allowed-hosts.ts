import { isIP } from 'node:net';

/** An entry of PRECEDENT_WEBHOOK_HOSTS: a name, or a range of addresses, perhaps on one port only. */
export interface AllowedHost {
  readonly host: string;
  /** For an address, the length of its prefix. A name has none. */
  readonly bits?: number;
  readonly port?: number;
}

/** Reads `name`, `name:port`, `10.0.0.5`, `10.0.0.0/8`, `::1` or `[::1]:port`. Anything else gives undefined. */
export function parseAllowedHost(entry: string): AllowedHost | undefined {
  const [, address = '', prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) ?? [];
  const countBits = (ip: string) => (isIP(ip) === 6 ? 128 : 32);
  if (isIP(address)) {
    const bits = Number(prefix ?? countBits(address));
    return bits <= countBits(address) ? { host: address, bits } : undefined;
  }
  const [, name, port] = /^(\[[\da-f:.]+\]|[\p{L}\p{N}_.-]+)(?::(\d{1,5}))?$/iu.exec(entry) ?? [];
  if (name === undefined || !URL.canParse(`http://${entry}`)) return undefined;
  const host = new URL(`http://${name}`).hostname.replace(/^\[|\]$|\.$/g, '');
  return {
    host,
    ...(isIP(host) > 0 && { bits: countBits(host) }),
    ...(port && { port: Number(port) }),
  };
}

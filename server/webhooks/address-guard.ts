/**
 * Decides which addresses a webhook may reach. An owner must not be able to make the server call
 * its own network, so only public addresses are allowed, and the hosts that the operator has listed.
 */
import { BlockList, isIP } from 'node:net';
import type { AllowedHost } from '@/server/allowed-hosts';

/** From IANA's registry of special-purpose IPv4 addresses, with multicast and Azure's host address. */
const RESERVED_IPV4 = [
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '168.63.129.16/32'],
  ...['169.254.0.0/16', '172.16.0.0/12', '192.0.0.0/24', '192.0.2.0/24', '192.88.99.0/24'],
  ...['192.168.0.0/16', '198.18.0.0/15', '198.51.100.0/24', '203.0.113.0/24', '224.0.0.0/3'],
];

/** The prefix under which NAT64 reaches IPv4 addresses. The address inside it decides. */
const NAT64 = '64:ff9b::';

const getFamily = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function listRanges(ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [address, bits] = range.split('/') as [string, string];
    list.addSubnet(address, Number(bits), getFamily(address));
  }
  return list;
}

const reservedIpv4 = listRanges(RESERVED_IPV4);
const globalIpv6 = listRanges(['2000::/3', `${NAT64}/96`]);
/** Teredo, documentation and 6to4, and the reserved IPv4 ranges as NAT64 writes them. */
const reservedIpv6 = listRanges([
  ...['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20'],
  ...RESERVED_IPV4.map((range) => NAT64 + range.replace(/\d+$/, (bits) => `${96 + Number(bits)}`)),
]);

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !reservedIpv4.check(address, 'ipv4');
  if (isIP(address) !== 6) return false;
  return globalIpv6.check(address, 'ipv6') && !reservedIpv6.check(address, 'ipv6');
}

/** The host of a URL as a socket takes it: an IPv6 address has no brackets, and a name no final dot. */
export const getHost = (url: URL): string => url.hostname.replace(/^\[|\]$|\.$/g, '');

/** Whether a webhook with this URL may connect to this IP address. */
export function mayConnect(url: URL, address: string, allowed: readonly AllowedHost[]): boolean {
  if (isPublicAddress(address)) return true;
  const port = Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
  return allowed.some(({ host, bits, port: onlyPort = port }) => {
    if (onlyPort !== port || !isIP(address)) return false;
    if (bits === undefined) return host === getHost(url);
    return listRanges([`${host}/${bits}`]).check(address, getFamily(address));
  });
}

export const NOT_PUBLIC =
  'That address is not public. Whoever runs Precedent can allow it in PRECEDENT_WEBHOOK_HOSTS.';

/**
 * Says what is wrong with a webhook's URL, as far as that can be told without looking its host up.
 * The address behind a name can change, so it is checked at every connection instead.
 */
export function findUrlProblem(text: string, allowed: readonly AllowedHost[]): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:')
    return 'Enter an address that starts with https:// or http://.';
  if (url.username || url.password)
    return 'Leave the user name and password out of the address. The signature shows who is calling.';
  const host = getHost(url);
  const known = isIP(host) ? [host] : /(^|\.)localhost$/.test(host) ? ['127.0.0.1', '::1'] : [];
  const isRefused = known.length > 0 && !known.some((one) => mayConnect(url, one, allowed));
  return isRefused ? NOT_PUBLIC : undefined;
}

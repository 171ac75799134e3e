/** The launcher sets this header on every request, replacing any value that the client sent. */
export const ADDRESS_HEADER = 'x-precedent-address';

export function clientAddress(headers: Headers): string {
  return headers.get(ADDRESS_HEADER) ?? 'unknown';
}

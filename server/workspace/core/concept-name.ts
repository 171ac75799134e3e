/** A concept's id as words: `no_payment_due/1` gives "no payment due". */
export function conceptName(concept: string): string {
  return concept.replace(/\/\d+$/, '').replaceAll('_', ' ');
}

import type { Api } from '@/tests/support/caller';

type NamedCase = Parameters<Api['labels']['retract']>[0];

/** Points at a word and a column of a case that the member has answered. Its City must be a text. */
export async function giveReasons(member: Api, named: NamedCase): Promise<void> {
  const reasons = [{ column: 'City', word: 'Zürich' }, { column: 'Amount' }];
  await member.labels.explain({ ...named, reasons });
}

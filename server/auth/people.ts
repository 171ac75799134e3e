import type { Database } from '../store/database';
import { list, type View } from '../workspace/core/view';
import { foldName } from '../workspace/notices/mentions';
import { type Member, members } from '../workspace/team/members/members';
import { loadNames } from './names';

export interface Person extends Member {
  readonly name: string;
}

/** Numbers those who share a name, in order, as in "Ann Lee (2)". No two of the results are alike. */
export function numberNamesakes(names: readonly string[]): string[] {
  const folded = names.map(foldName);
  const taken = new Set(folded);
  return names.map((name, at) => {
    if (folded.indexOf(folded[at]!) === folded.lastIndexOf(folded[at]!)) return name;
    let number = 1;
    while (taken.has(`${folded[at]} (${number})`)) number++;
    taken.add(`${folded[at]} (${number})`);
    return `${name} (${number})`;
  });
}

/**
 * Lists everyone who is or was a member, in order of joining, each under a different name. Names
 * come from accounts, because the log holds none.
 */
export async function listPeople(database: Database, view: View): Promise<Person[]> {
  const all = (await list(view, members)).sort((a, b) => a.joined - b.joined);
  const accounts = await loadNames(
    database,
    all.map(({ id }) => id),
  );
  const names = numberNamesakes(
    all.map((member) => {
      if (!member.simulated) return accounts.get(member.id)!;
      const alike = all.filter(({ simulated, role }) => simulated && role === member.role);
      const number = alike.length > 1 ? ` ${alike.indexOf(member) + 1}` : '';
      return `Simulated ${member.role}${number}`;
    }),
  );
  return all.map((member, at) => ({ ...member, name: names[at]! }));
}

/** The addresses of the present members, by their ids. Owners need them to tell namesakes apart. */
export async function listMemberAddresses({ prisma }: Database, view: View) {
  const active = await list(view, members, { indexed: true });
  return prisma.user.findMany({
    where: { id: { in: active.map(({ id }) => id) } },
    select: { id: true, email: true },
  });
}

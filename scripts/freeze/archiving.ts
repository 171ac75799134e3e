import type { Api } from '@/tests/support/caller';

export async function archiveAndRestore(workspace: string, owner: Api): Promise<void> {
  await owner.settings.archive({ workspace });
  await owner.settings.restore({ workspace });
}

import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { requireFound, type View } from '@/server/workspace/core/view';
import { ReviewPolicySet, WorkspaceCreated, WorkspaceRenamed } from './events';

export interface ReviewPolicy {
  readonly requiredApprovals: number;
  /**
   * Lets people approve their own proposals, which suits someone working alone. The log marks each
   * such approval.
   */
  readonly selfApproval: boolean;
}

export interface Settings extends ReviewPolicy {
  readonly name: string;
  readonly example: string | null;
}

const ONLY = 'settings';

export const settings: Projection<Settings> = {
  name: 'settings',
  folds: [
    on(WorkspaceCreated, ({ data }) =>
      put(ONLY, { ...data, requiredApprovals: 1, selfApproval: false }),
    ),
    on(WorkspaceRenamed, ({ data }) => update(ONLY, (was) => ({ ...was, ...data }))),
    on(ReviewPolicySet, ({ data }) => update(ONLY, (was) => ({ ...was, ...data }))),
  ],
};

export async function loadSettings(view: View): Promise<Settings> {
  return requireFound(await view.get(settings, ONLY), 'such workspace');
}

import { isDeepStrictEqual } from 'node:util';
import { PrecedentError } from '@/server/errors';
import { describeMethod, loadMethod } from '@/server/learn/registry';
import { parseSettings } from '@/server/learn/run';
import { defineCommand } from '@/server/workspace/core/command';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { type Inquiry, loadInquiry, loadOpenInquiry } from '../inquiry/inquiries';
import { InquiryAdjusted } from './events';

export const adjustedSettings: Projection<Inquiry['settings']> = {
  name: 'adjusted-settings',
  folds: [on(InquiryAdjusted, ({ data }) => put(data.inquiry, data.settings))],
};

/** An inquiry that follows the labels, with its settings as they now are. */
export async function loadFollowingInquiry(view: View, id: number): Promise<Inquiry> {
  const [inquiry, adjusted] = await Promise.all([
    loadInquiry(view, id),
    view.get(adjustedSettings, id),
  ]);
  if ((await describeMethod(inquiry.method)).mode !== 'answer-by-answer') {
    throw new PrecedentError(
      'bad-input',
      `Inquiry ${id} is by the method ${inquiry.method}, which does not follow labels one by one.`,
    );
  }
  const { settingsWhenFollowing } = await loadMethod(inquiry.method);
  return { ...inquiry, settings: { ...(adjusted ?? inquiry.settings), ...settingsWhenFollowing } };
}

/** Changes some of the settings, and leaves the others. */
export const adjustInquiry = defineCommand({
  name: 'AdjustInquiry',
  permission: 'contribute',
  async load(view, input: { inquiry: number; settings: Inquiry['settings'] }) {
    const inquiry = await loadFollowingInquiry(view, input.inquiry);
    await loadOpenInquiry(view, inquiry.id);
    return { inquiry, method: await loadMethod(inquiry.method) };
  },
  decide(input, { inquiry, method }) {
    const unknown = Object.keys(input.settings).find(
      (name) => !Object.hasOwn(inquiry.settings, name),
    );
    if (unknown !== undefined)
      throw new PrecedentError('bad-input', `${method.name} has no setting “${unknown}”.`);
    const settings = parseSettings(method, {
      ...inquiry.settings,
      ...input.settings,
    }) as Inquiry['settings'];
    if (isDeepStrictEqual(settings, inquiry.settings)) return [];
    return [InquiryAdjusted.with({ concept: inquiry.concept, inquiry: inquiry.id, settings })];
  },
});

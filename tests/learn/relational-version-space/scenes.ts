import fc from 'fast-check';
import { readTestTask } from '../tasks';

const bias = `body_pred(has, 2). body_pred(on, 2). body_pred(red, 1). body_pred(big, 1).
  type(good, (scene,)). type(has, (scene, block)). type(on, (block, block)). type(red, (block,)). type(big, (block,)).
  direction(has, (in, out)). direction(on, (in, out)). direction(red, (in,)). direction(big, (in,)).`;

const block = fc.record({ red: fc.boolean(), big: fc.boolean(), isOnNext: fc.boolean() });
const scene = fc.record({
  blocks: fc.array(block, { minLength: 1, maxLength: 3 }),
  positive: fc.boolean(),
});

/** A few labelled scenes of blocks, of which the first is positive. */
export const labelledScenes = fc
  .array(scene, { minLength: 2, maxLength: 5 })
  .map((scenes) =>
    scenes.map((each, id) => ({ ...each, id, positive: each.positive || id === 0 })),
  );

export function sceneTask(scenes) {
  const facts = scenes.flatMap(({ id, blocks }) =>
    blocks.flatMap(({ red, big, isOnNext }, at) => [
      `has(s${id}, b${id}_${at}).`,
      red ? `red(b${id}_${at}).` : '',
      big ? `big(b${id}_${at}).` : '',
      isOnNext && at + 1 < blocks.length ? `on(b${id}_${at}, b${id}_${at + 1}).` : '',
    ]),
  );
  return readTestTask({
    bias,
    bk: `red(spare). big(spare). on(spare, other).\n${facts.join('\n')}`,
    exs: scenes.map(({ id, positive }) => `${positive ? 'pos' : 'neg'}(good(s${id})).`).join('\n'),
  });
}

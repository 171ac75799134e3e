import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Admission } from '@/server/jobs/admission';

/** Three threads, and work that runs until it is told to finish. */
function pool() {
  const admission = new Admission(3);
  const running = new Map();
  return {
    ask: (name, workspace, claim = {}) =>
      admission.admit(workspace, claim, () => new Promise((done) => running.set(name, done))),
    async running() {
      await settle();
      return [...running.keys()].sort();
    },
    finish(name) {
      running.get(name)(name);
      running.delete(name);
    },
  };
}

test('one workspace leaves a thread for another', async () => {
  const { ask, running } = pool();
  for (const name of ['a1', 'a2', 'a3', 'b1']) ask(name, name[0]);
  expect(await running()).toEqual(['a1', 'a2', 'b1']);
});

test('lengthy work leaves a thread for its own workspace’s pages', async () => {
  const { ask, running, finish } = pool();
  for (const name of ['trial 1', 'trial 2']) ask(name, 'a', { lengthy: true });
  ask('page', 'a');
  expect(await running()).toEqual(['page', 'trial 1']);
  finish('trial 1');
  expect(await running()).toEqual(['page', 'trial 2']);
});

test('work whose caller has gone is not begun, and the next takes its turn', async () => {
  const { ask, running, finish } = pool();
  const caller = new AbortController();
  const claim = { lengthy: true, abandoned: caller.signal };
  const [begun, waiting] = [ask('first', 'a', claim), ask('second', 'a', claim)];
  ask('latest', 'a', { lengthy: true });
  caller.abort();
  finish('first');
  await expect(waiting).rejects.toMatchObject({ code: 'gave-up' });
  expect(await begun).toBe('first');
  expect(await running()).toEqual(['latest']);
});

import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Admission } from '@/server/jobs/admission';

/** Three threads, and work that runs until it is told to finish. */
function pool(threads = 3) {
  const admission = new Admission(threads);
  const running = new Map();
  return {
    ask: (name, workspace, claim = {}) =>
      admission.admit(
        workspace,
        claim,
        (displaced) =>
          new Promise((done, fail) => {
            running.set(name, done);
            displaced?.addEventListener('abort', () => {
              running.delete(name);
              fail(new Error('The thread was ended'));
            });
          }),
      ),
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
  await expect(waiting).rejects.toMatchObject({ code: 'gave-up' });
  finish('first');
  expect(await begun).toBe('first');
  expect(await running()).toEqual(['latest']);
});

test('the lengthy work of many workspaces leaves a thread for short work, and is told to wait', async () => {
  const { ask, running } = pool();
  const told = [];
  for (const name of ['a', 'b', 'c'])
    ask(`large ${name}`, name, { lengthy: true, onWait: () => told.push(name) });
  ask('small', 'd', { onWait: () => told.push('d') });
  expect(await running()).toEqual(['large a', 'large b', 'small']);
  expect(told).toEqual(['c']);
});

test('a free thread goes to the workspace that holds the fewest', async () => {
  const { ask, running, finish } = pool();
  for (const name of ['a1', 'a2', 'b1', 'a3', 'c1']) ask(name, name[0]);
  await running();
  finish('a1');
  expect(await running()).toEqual(['a2', 'b1', 'c1']);
});

test('background work gives up its thread only when it is needed, and runs again later', async () => {
  const { ask, running, finish } = pool(2);
  const background = ask('background', 'a', { givesWay: true });
  ask('learning a', 'a');
  expect(await running()).toEqual(['background', 'learning a']);
  ask('learning b', 'b');
  expect(await running()).toEqual(['learning a', 'learning b']);
  finish('learning a');
  expect(await running()).toEqual(['background', 'learning b']);
  finish('background');
  expect(await background).toBe('background');
});

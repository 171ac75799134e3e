import { expect, onTestFinished, test, vi } from 'vitest';
import { SharedStream } from '@/components/shell/shared-stream';
import { Pacer } from '@/server/store/log/pacer';

vi.mock('node:timers/promises', () => ({
  setTimeout: (milliseconds) => new Promise((done) => setTimeout(done, milliseconds)),
}));

/** Windows of one browser, and the streams that they have open. */
function browser() {
  const streams = new Set();
  function openWindow(workspace) {
    const window = { feed: undefined };
    const open = (workspaces, listener) => {
      const stream = { workspaces, listener };
      streams.add(stream);
      return () => streams.delete(stream);
    };
    const shared = new SharedStream(workspace, open, (feed) => (window.feed = feed));
    let isOpen = true;
    window.close = () => {
      if (isOpen) shared.leave();
      isOpen = false;
    };
    onTestFinished(window.close);
    return window;
  }
  const followed = () => [...streams].map(({ workspaces }) => workspaces.join());
  return { openWindow, followed, server: () => [...streams][0].listener };
}

test('windows share one stream, which another takes over when its holder closes', async () => {
  const { openWindow, followed, server } = browser();
  const first = openWindow('a');
  await expect.poll(followed).toEqual(['a']);
  server().onPosition('a', 7);
  const others = ['a', 'b', 'b', 'a', 'b', 'a'].map(openWindow);
  await expect.poll(() => others[0].feed?.positions.a).toBe(7);
  await expect.poll(followed).toEqual(['a,b']);
  server().onPosition('b', 3);
  await expect.poll(() => others.map(({ feed }) => feed.positions.b)).toEqual(Array(6).fill(3));

  const held = server();
  first.close();
  await expect.poll(() => followed().length === 1 && server() !== held).toBe(true);
  server().onLost();
  await expect.poll(() => others.map(({ feed }) => feed.connected)).toEqual(Array(6).fill(false));
  await expect.poll(followed, { timeout: 10_000 }).toEqual(['a,b']);
});

test.each([
  { load: 0.05, pages: 50, from: 0, to: 300 },
  { load: 0.9, pages: 50, from: 3000, to: 4200 },
  { load: 0.9, pages: 500, from: 3000, to: 4200 },
])('at a load of $load, $pages pages are told within $to ms', async ({ load, pages, from, to }) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [pacer, start] = [new Pacer(() => load), Date.now()];
  const told = Promise.all(Array.from({ length: pages }, () => pacer.waitForTurn().then(Date.now)));
  await vi.runAllTimersAsync();
  const last = Math.max(...(await told)) - start;
  expect(last).toBeGreaterThan(from);
  expect(last).toBeLessThan(to);
});

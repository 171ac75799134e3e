import { TRPCClientError } from '@trpc/client';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import {
  assignClassKeys,
  findClasses,
  sortNumericClasses,
} from '@/components/labelling/labels/answer-keys';
import { Desk } from '@/components/labelling/labels/desk';
import { countCases, Outbox } from '@/components/labelling/labels/outbox';
import { assignReasonKeys } from '@/components/labelling/labels/reason-keys';

const scope = { concept: 'ok/1', inquiry: null };
const amount = { column: 'amount' };
const city = { column: 'city' };
const entry = (instance, answer, more = {}) => ({ ...scope, instance, answer, ...more });
const settle = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);
const failWith = (httpStatus) =>
  TRPCClientError.from({
    error: { message: `Status ${httpStatus}`, code: -1, data: { httpStatus } },
  });
const OFFLINE = new TypeError('Failed to fetch');

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function createStorage() {
  const items = new Map();
  return {
    get length() {
      return items.size;
    },
    key: (at) => [...items.keys()][at] ?? null,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
  };
}

/** An outbox whose server fails for as long as `line.fail` gives an error. */
function connect(storage = createStorage(), prefix = 'ann.') {
  const line = { fail: (_entry) => undefined, tried: [], saved: [] };
  async function send(one) {
    line.tried.push(one.commandId);
    const error = line.fail(one);
    if (error) throw error;
    line.saved.push(`${one.instance} ${one.reasons?.map(({ column }) => column) ?? one.answer}`);
  }
  const getStorage = () =>
    storage ??
    (() => {
      throw new Error('The storage is switched off');
    })();
  return { outbox: new Outbox(prefix, send, getStorage), line, storage };
}

describe('the outbox', () => {
  it('keeps its entries through an outage, and sends them in order under the same ids', async () => {
    const { outbox, line } = connect();
    line.fail = () => OFFLINE;
    outbox.add(entry('a', 'yes'));
    outbox.add(entry('a', 'yes', { reasons: [amount] }));
    outbox.add(entry('b', 'no'));
    await settle(5000);
    expect(outbox.snapshot().stalled).toBe('unreachable');
    line.fail = () => undefined;
    await settle(2000);
    expect(line.saved).toEqual(['a yes', 'a amount', 'b no']);
    expect([line.tried.length > 3, new Set(line.tried).size]).toEqual([true, 3]);
    expect(outbox.snapshot()).toEqual({ unsent: [], stalled: false });
  });

  it('hands what is unsent to the next visit of the same member, and to nobody else', async () => {
    const { outbox, line, storage } = connect();
    line.fail = () => OFFLINE;
    outbox.add(entry('a', 'yes'));
    await settle();
    const [other, reloaded] = [connect(storage, 'bob.'), connect(storage)];
    await other.outbox.flush();
    await reloaded.outbox.flush();
    expect([other.line.saved, reloaded.line.saved, storage.length]).toEqual([[], ['a yes'], 0]);
  });

  it('says that the sign-in has expired, and goes on once there is a new one', async () => {
    const { outbox, line } = connect();
    line.fail = () => failWith(401);
    outbox.add(entry('a', 'yes'));
    await settle();
    expect(outbox.snapshot().stalled).toBe('signed-out');
    line.fail = () => undefined;
    await settle(2000);
    expect([line.saved, outbox.snapshot().stalled]).toEqual([['a yes'], false]);
  });

  it('keeps a refused answer for the member to see, and sends those behind it', async () => {
    const { outbox, line } = connect();
    line.fail = ({ instance }) => instance === 'a' && failWith(400);
    outbox.add(entry('a', 'yes'));
    outbox.add(entry('b', 'no'));
    await settle(5000);
    expect(outbox.snapshot()).toMatchObject({
      unsent: [{ refusal: 'Status 400' }],
      stalled: false,
    });
    line.fail = () => undefined;
    outbox.tryAgain(outbox.snapshot().unsent[0]);
    await settle();
    expect(line.saved).toEqual(['b no', 'a yes']);
  });

  it('forgets a refused answer that was undone, so that trying again cannot bring it back', async () => {
    const { outbox, line } = connect();
    line.fail = ({ answer }) => answer === 'yes' && failWith(400);
    outbox.add(entry('a', 'yes'));
    outbox.add(entry('a', null));
    await settle();
    expect([line.saved, outbox.snapshot().unsent]).toEqual([['a null'], []]);
  });

  it('sends only the latest reasons of those that waited', async () => {
    const { outbox, line } = connect();
    line.fail = () => OFFLINE;
    outbox.add(entry('a', 'yes'));
    outbox.add(entry('a', 'yes', { reasons: [amount] }));
    outbox.add(entry('a', 'yes', { reasons: [amount, city] }));
    await settle();
    line.fail = () => undefined;
    await settle(2000);
    expect(line.saved).toEqual(['a yes', 'a amount,city']);
  });

  it('works without a storage, and knows that closing the page would then lose something', async () => {
    const { outbox, line } = connect(null);
    line.fail = () => OFFLINE;
    outbox.add(entry('a', 'yes'));
    await settle();
    expect(outbox.hasUnstored).toBe(true);
    line.fail = () => undefined;
    await settle(2000);
    expect([line.saved, outbox.hasUnstored]).toEqual([['a yes'], false]);
  });

  it('counts each answered case once, and not one whose answer was undone', () => {
    const entries = [
      ...[entry('a', 'yes'), entry('a', null)],
      ...[entry('b', 'yes'), entry('b', null), entry('b', 'no')],
      entry('c', 'no', { reasons: [amount] }),
    ];
    expect(countCases(entries)).toEqual({ all: 3, answered: 1 });
  });
});

const field = (column, value, isText = false) => ({ column, name: column, value, isText });
const makeCard = (id, version = 1) => ({
  id,
  version,
  fields: [field('amount', '5')],
  related: [],
});

/** A desk at a queue of cards, whose server offers those that are not held, skipped or answered. */
async function sitDown(cards = [...'abcdefghij'].map((id) => makeCard(id))) {
  const { outbox, line } = connect();
  const server = { cards, skipped: [], taken: [], released: [] };
  const isAnswered = (id) => !/null|^$/.test(line.saved.findLast((one) => one[0] === id) ?? '');
  const desk = new Desk(scope, outbox, {
    async next({ want, holding, skip }) {
      if (line.fail({})) throw OFFLINE;
      server.skipped.push(...skip);
      const isFree = (id) => ![...server.skipped, ...server.taken].includes(id) && !isAnswered(id);
      const offered = server.cards.filter(({ id }) => isFree(id) && !holding.includes(id));
      return {
        cards: offered.slice(0, want),
        kept: holding.filter(isFree),
        skipped: server.skipped.length,
      };
    },
    reload: async (ids) => server.cards.filter(({ id }) => ids.includes(id)),
    release: async ({ instances }) => server.released.push(...instances),
  });
  await desk.fill();
  const held = () =>
    desk
      .snapshot()
      .cards.map(({ id }) => id)
      .join('');
  return { desk, line, server, held };
}

describe('the queue', () => {
  it('shows the next case at once, and loads more when few are left', async () => {
    const { desk, line, held } = await sitDown();
    desk.answer('yes');
    expect(held()).toBe('bcdef');
    desk.answer('no');
    desk.answer('no');
    await settle();
    expect([held(), line.saved]).toEqual(['defghi', ['a yes', 'b no', 'c no']]);
  });

  it('exchanges the cards behind the one on the screen when the learner reorders the queue', async () => {
    const { desk, server, held } = await sitDown();
    desk.write('Odd.');
    server.cards.reverse();
    await desk.followNewOrder();
    expect([held(), server.released.join(''), desk.snapshot().note]).toEqual([
      'ajihgf',
      'bcdef',
      'Odd.',
    ]);
  });

  it('keeps the card that comes onto the screen during the exchange, and asks no case twice', async () => {
    const { desk, held } = await sitDown();
    void desk.followNewOrder();
    desk.answer('yes');
    desk.answer('no');
    await settle();
    expect(held()).toBe('cdefgh');
  });

  it('keeps its cards if the server cannot be reached for the exchange', async () => {
    const { desk, line, server, held } = await sitDown();
    server.cards.reverse();
    line.fail = () => OFFLINE;
    await desk.followNewOrder();
    expect(held()).toBe('abcdef');
  });

  it('brings an undone case back with its note, even if the server has yet to hear of it', async () => {
    const { desk, line, held } = await sitDown();
    desk.write('Odd.');
    desk.answer('yes');
    await settle();
    line.fail = ({ answer }) => answer === null && OFFLINE;
    desk.undo();
    await desk.fill();
    expect([held(), desk.snapshot().note, desk.snapshot().given]).toEqual(['abcdef', 'Odd.', []]);
  });

  it('goes through the loaded cases offline, and never offers an unsent one again', async () => {
    const { desk, line, held } = await sitDown();
    line.fail = () => OFFLINE;
    for (let count = 0; count < 7; count++) desk.answer('yes');
    await settle();
    expect(desk.snapshot()).toMatchObject({ cards: [], loading: false, error: OFFLINE });
    line.fail = ({ answer }) => answer && OFFLINE;
    await desk.fill();
    expect([held(), desk.snapshot().error]).toEqual(['ghij', null]);
  });

  it('drops a skipped case, and one that colleagues have filled, whose note goes with it', async () => {
    const { desk, server, held } = await sitDown();
    desk.skip();
    await settle();
    desk.write('About b.');
    server.taken.push('b');
    await desk.fill();
    expect([held(), desk.snapshot().note, desk.snapshot().skipped]).toEqual(['cdefg', '', 1]);
    desk.leave();
    expect(server.released.join('')).toBe('cdefg');
  });

  it('says so when the case on the screen has changed, and not for those behind it', async () => {
    const { desk, server } = await sitDown();
    server.cards = server.cards.map(({ id }) => makeCard(id, 2));
    await desk.refresh();
    expect(desk.snapshot().cards.slice(0, 2)).toMatchObject([
      { version: 2, refreshed: true },
      { version: 2, refreshed: false },
    ]);
  });

  it('takes reasons for the last answer, and meanwhile answers no other case', async () => {
    const { desk, line, held } = await sitDown();
    desk.point(amount);
    desk.answer('yes');
    expect(desk.snapshot().isExplaining).toBe(false);
    desk.explain();
    for (const reason of [amount, city, amount]) desk.point(reason);
    desk.answer('no');
    desk.skip();
    desk.proceed();
    await settle();
    expect([line.saved, held(), desk.snapshot().isExplaining]).toEqual([
      ['a yes', 'a city'],
      'bcdef',
      false,
    ]);
  });

  it('asks why straight away if that is wanted, and undoes the reasons with the answer', async () => {
    const { desk, held } = await sitDown();
    desk.answer('yes', { thenExplain: true });
    desk.point(amount);
    desk.undo();
    expect([held(), desk.snapshot().isExplaining]).toEqual(['abcdef', false]);
    desk.answer('no', { thenExplain: true });
    expect(desk.snapshot()).toMatchObject({ isExplaining: true, given: [{ reasons: [] }] });
  });

  it('does not ask why about a case that has no columns', async () => {
    const { desk } = await sitDown([{ ...makeCard('a'), fields: [] }]);
    desk.answer('yes', { thenExplain: true });
    desk.explain();
    expect(desk.snapshot().isExplaining).toBe(false);
  });
});

describe('the keys', () => {
  const classes = (names) => names.split(' ').map((name) => ({ name }));
  const names = (some) => some.map(({ name }) => name).join(' ');

  it.each([
    ['3 1 4 2', '3142'],
    ['low high', '12'],
    ['20 10 1 other', 'ab1c'],
    ['B A mixed', 'ba1'],
    ['S M L', '12l'],
  ])('of the classes %s are %s', (given, keys) => {
    expect(assignClassKeys(classes(given)).join('')).toBe(keys);
  });

  it('stand in the order of numbered classes, unless that was reversed on purpose', () => {
    expect(names(sortNumericClasses(classes('3 10 1 2')))).toBe('1 2 3 10');
    expect(names(sortNumericClasses(classes('3 2 1')))).toBe('3 2 1');
  });

  it('find a class by any part of its name, the best match first', () => {
    const all = classes('discard new_card card_fee card Café');
    expect(names(findClasses(all, 'card'))).toBe('card card_fee new_card discard');
    expect(names(findClasses(all, 'fe ca'))).toBe('card_fee Café');
    expect(names(findClasses(all, 'zebra'))).toBe('');
  });

  it('point at each column and each different word, and at the longest words of a long text', () => {
    const assign = (text) =>
      assignReasonKeys({ fields: [field('text', text, true), field('city', 'Oslo')], related: [] });
    expect(
      assign('Pay, pay now').map(({ key, reason }) => [key, reason.column, reason.wordIndex]),
    ).toEqual([
      ['1', 'text', undefined],
      ['2', 'city', undefined],
      ['3', 'text', 0],
      ['4', 'text', 2],
    ]);
    const long = assign(`${Array.from({ length: 60 }, (_, at) => `w${at}`).join(' ')} refund`);
    expect(long.at(-1).reason.wordIndex).toBe(60);
    expect(long.map(({ key }) => key).join('')).not.toMatch(/[wzyn]/);
  });
});

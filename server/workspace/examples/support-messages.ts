import { type Random, randomBelow } from '@/server/learn/random';

/** What customers write about, for each queue. Several wordings share a word, and some do not. */
const TOPICS = {
  Billing: [
    'I would like a refund for order {n}',
    'Your invoice {n} shows the wrong amount',
    'My card was charged twice on {day}',
    'When will the refund reach my account',
    'Please send the invoice for order {n} again',
    'Why was I charged for an order that I cancelled',
  ],
  Delivery: [
    'My parcel has not arrived yet',
    'The courier left order {n} with a neighbour',
    'Can the parcel come on {day} instead',
    'The tracking page for order {n} has not changed since {day}',
    'Your courier could not find my address',
    'There is no tracking number in my account',
  ],
  Account: [
    'I forgot my password',
    'The login page keeps showing an error',
    'How do I change the password of my account',
    'My login has not worked since {day}',
  ],
  General: [
    'My sister was asking if you have this lamp in green',
    'Is the shop open on {day}',
    'Thank you for the quick help with order {n}',
    'Can I order a catalogue for my mother',
    'I was wondering how wide the oak shelf is',
    'Will you have a sale in spring',
  ],
};
const OPENINGS = ['', '', 'Hello. ', 'Hi there. ', 'Good morning. ', 'Dear team. '];
const CLOSINGS = [
  '',
  ' Thanks.',
  ' Please let me know.',
  ' Kind regards.',
  ' I hope you can help.',
];
const DAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const CHANNELS = ['Email', 'Chat', 'Web form'];
/** The share of the labelled messages that were sent to some queue by accident. */
const SLIPS = 0.02;

/** A help desk's export. The messages after the first `labelled` have no queue yet. */
export function generateMessages(random: Random, count: number, labelled: number): string {
  const pick = <Item>(items: readonly Item[]) => items[randomBelow(random, items.length)]!;
  const queues = Object.keys(TOPICS) as (keyof typeof TOPICS)[];
  const rows = Array.from({ length: count }, (_, index) => {
    const queue = pick(queues);
    const topic = pick(TOPICS[queue])
      .replace('{n}', String(10_000 + randomBelow(random, 90_000)))
      .replace('{day}', pick(DAYS));
    const mark = /^(When|Why|Can|How|Do|Is|Will) /.test(topic) ? '?' : '.';
    const given = random() < SLIPS ? pick(queues) : queue;
    const message = pick(OPENINGS) + topic + mark + pick(CLOSINGS);
    return [`T${1001 + index}`, pick(CHANNELS), message, index < labelled ? given : ''].join();
  });
  return `${['Ticket,Channel,Message,Queue', ...rows].join('\n')}\n`;
}

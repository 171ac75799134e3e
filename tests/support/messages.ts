import { randomBelow, seededRandom } from '@/server/learn/random';

const FILLER =
  'hello please could you help with my account today again thanks it is about the'.split(' ');

/** Generated support messages as CSV. One word of each decides its topic, and `labelled` of them have theirs. */
export function generateMessages(topics: Record<string, string[]>, count: number, labelled = 0) {
  const random = seededRandom(1);
  const pick = (values) => values[randomBelow(random, values.length)];
  const names = Object.keys(topics);
  const rows = Array.from({ length: count }, (_, at) => {
    const topic = names[at % names.length];
    const words = Array.from({ length: 7 }, () => pick(FILLER));
    const keyword = pick(topics[topic]);
    words.splice(randomBelow(random, words.length), 0, keyword);
    return { id: `m${at}`, text: words.join(' '), channel: pick(['web', 'phone']), topic, keyword };
  });
  const lines = rows.map(({ id, text, channel, topic }, at) =>
    [id, text, channel, at < labelled ? topic : ''].join(),
  );
  return { rows, csv: ['Id,Message,Channel,Topic', ...lines].join('\n') };
}

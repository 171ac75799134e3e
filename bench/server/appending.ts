/** Classifications through the one function that appends, beside the least that PostgreSQL needs. */
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { clockSeconds, quantile } from '../support/measure';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { CLAIMS, newTeam } from './team';

const WRITERS = [1, 8, 32];
/** Not counted: V8 takes some thousands of appends to compile them, as it does once in a server. */
const WARM_UP_ROUNDS = 8;
const ROUNDS = 9;
const PER_ROUND = 640;
const BODY = 'x'.repeat(500);

async function bareLoop(pool: pg.Pool): Promise<() => Promise<void>> {
  await pool.query(`CREATE TABLE bare_head (id int PRIMARY KEY, position int NOT NULL);
                    CREATE TABLE bare_log (position int PRIMARY KEY, body text NOT NULL);
                    INSERT INTO bare_head VALUES (1, 0)`);
  return async () => {
    const client = await pool.connect();
    await client.query('BEGIN');
    const { rows } = await client.query<{ position: number }>(
      'SELECT position FROM bare_head WHERE id = $1 FOR UPDATE',
      [1],
    );
    const position = rows[0]!.position + 1;
    await client.query('INSERT INTO bare_log VALUES ($1, $2)', [position, BODY]);
    await client.query('UPDATE bare_head SET position = $2 WHERE id = $1', [1, position]);
    await client.query('COMMIT');
    client.release();
  };
}

/** Each writer waits for its last write to be committed before it sends the next. */
async function rateOf(writers: number, write: (writer: number) => Promise<unknown>) {
  const each = async (writer: number) => {
    for (let done = 0; done < PER_ROUND / writers; done++) await write(writer);
  };
  const all = () => Promise.all(Array.from({ length: writers }, (_, writer) => each(writer)));
  return PER_ROUND / (await clockSeconds(all));
}

export async function measureAppending(database: Database): Promise<BenchmarkTarget[]> {
  const cases = (WARM_UP_ROUNDS + WRITERS.length * ROUNDS) * PER_ROUND;
  const team = await newTeam(database, Math.max(...WRITERS), cases);
  await team.store();
  const open = [...team.rightAnswers];
  // Every answer settles its case, which is the dearest kind: two events, the tallies and a job.
  function ours(writer: number) {
    const [instance, answer] = open.pop()!;
    const actor = team.annotators[writer]!.id;
    const input = { ...CLAIMS, instance, answer };
    return append(database, team.id, { command: classify, input, actor, id: randomUUID() });
  }
  const pool = new pg.Pool({ connectionString: database.url });
  // Its connections may still be closing when the server stops.
  pool.on('error', () => {});
  const bare = await bareLoop(pool);

  const round = async (writers: number): Promise<[number, number]> => [
    await rateOf(writers, ours),
    await rateOf(writers, bare),
  ];
  const warming = [];
  while (warming.length < WARM_UP_ROUNDS) warming.push(await round(1));
  console.log(
    `While warming up: ${warming.map(([rate, bareRate]) => figure(rate / bareRate)).join(', ')}.\n`,
  );

  const results = [];
  for (const writers of WRITERS) {
    const rounds: [number, number][] = [];
    while (rounds.length < ROUNDS) rounds.push(await round(writers));
    const median = (of: (round: [number, number]) => number) => quantile(rounds.map(of), 0.5);
    results.push({
      writers,
      rate: median(([rate]) => rate),
      bareRate: median(([, rate]) => rate),
      ratio: median(([rate, bareRate]) => rate / bareRate),
    });
  }
  await pool.end();
  printTable(
    ['Writers', 'Classifications a second', 'Bare loop'],
    results.map(({ writers, rate, bareRate }) => [writers, figure(rate), figure(bareRate)]),
  );
  return results.map(({ writers, ratio }) => ({
    measure: `Appending against the bare loop, ${writers} at a time`,
    value: ratio,
    atLeast: 0.5,
  }));
}

import { inflateRawSync } from 'node:zlib';
import { eraseCases, prepareErasure } from '@/server/workspace/erasure/commands';

export const concept = 'paid/1';

/** Every value of the claim C7, and of the rows that only it has, contains this. A shorter one would turn up in salts. */
export const MARKER = /qzxvwk/i;

const AMOUNTS = Array.from({ length: 40 }, (_, n) => (n === 7 ? 987_654_321 : 20 * n + 5));

export const writeClaims = (rows = 40) =>
  ['Claim,Amount,Name,City,Group,Customer,Remark,Paid']
    .concat(
      AMOUNTS.slice(0, rows).map((amount, n) =>
        (n === 7
          ? [
              'C7',
              amount,
              'Ada Qzxvwkname',
              'Qzxvwkcity',
              'Qzxvwkgroup',
              'K9',
              'She rang about Qzxvwkremark and will ring again',
              'no',
            ]
          : [
              `C${n}`,
              amount,
              `Person ${n}`,
              ['Oslo', 'Bern'][n % 2],
              ['Young', 'Old'][n % 2],
              `K${n % 3}`,
              `Nothing to add to claim number ${n} so far`,
              amount < 400 ? 'yes' : 'no',
            ]
        ).join(),
      ),
    )
    .join('\n');

/** C7 has two bills, and alone has the customer K9. C1 shares its customer with other claims. */
export const FILES = {
  'claims.csv': writeClaims(),
  'bills.csv': 'Bill,Claim,Shop\nB1,C7,Qzxvwkshop\nB2,C7,Kiosk\nB3,C1,Kiosk\nB4,C2,Market\n',
  'customers.csv': 'Customer,Plan\nK0,gold\nK1,basic\nK2,gold\nK9,qzxvwkplan\n',
};

export const CHOICES = {
  cases: 'claims',
  label: 'Paid',
  tables: [
    {
      name: 'claims',
      id: 'Claim',
      columns: [
        { name: 'City', type: 'category' },
        { name: 'Group', type: 'category', role: 'protected' },
        { name: 'Remark', type: 'text' },
      ],
    },
  ],
};

export async function erase({ workspace, owner }, ids, of = concept) {
  const plan = await workspace.compute(prepareErasure, { concept: of, ids });
  const [{ data }] = await workspace.run(owner, eraseCases, { ...plan, reason: 'Request 12' });
  const say = (findings) => findings.map(({ text }) => text).join('\n');
  return { ...data, erased: say(data.erased), remaining: say(data.remaining) };
}

/** The text of some bytes, with whatever a ZIP file such as a workbook holds in compressed form. */
export function unpack(given) {
  const bytes = Buffer.from(given);
  const texts = [bytes.toString()];
  for (let at = 0; (at = bytes.indexOf('PK\x03\x04', at, 'latin1')) >= 0; at += 4) {
    const start = at + 30 + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
    if (bytes.readUInt16LE(at + 8) === 8)
      texts.push(inflateRawSync(bytes.subarray(start)).toString());
  }
  return texts.join('\n');
}

/** The lines of an audit file, with its content decoded. */
export const decodeAudit = (lines) =>
  lines.map((line) => {
    const { base64 } = JSON.parse(line);
    return base64 === undefined ? line : unpack(Buffer.from(base64, 'base64'));
  });

import { type Random, randomBelow } from '@/server/learn/random';

interface RefundRequest {
  readonly id: string;
  readonly values: Readonly<Record<string, string | number>>;
  readonly isRefunded: boolean;
}

/** The first release. Its last rule knows nothing of the marketplace, which opens later. */
export const FIRST_REFUND_RULES = [
  'refund(Order) :- amount(Order, Amount), Amount > 460, throw(refer).',
  "refund(Order) :- condition(Order, 'Damaged').",
  "refund(Order) :- condition(Order, 'Unopened'), days(Order, Days), Days =< 30.",
];

/**
 * A shop refunds what is damaged, and what comes back unopened within 30 days. Once its marketplace
 * has opened, unopened goods from other sellers are not the shop's to refund.
 */
export function generateRequests(
  random: Random,
  prefix: string,
  count: number,
  hasMarketplace = false,
): RefundRequest[] {
  const pick = <Item>(items: readonly Item[]) => items[randomBelow(random, items.length)]!;
  return Array.from({ length: count }, (_, index) => {
    const values = {
      Amount: 10 * (1 + randomBelow(random, 50)),
      Condition: pick(['Unopened', 'Unopened', 'Unopened', 'Used', 'Damaged']),
      Days: pick([2, 5, 9, 14, 21, 30, 45, 60]),
      Channel: hasMarketplace && random() < 0.6 ? 'Marketplace' : pick(['Web', 'Web', 'Shop']),
      'Age group': pick(['18 to 34', '35 to 59', '60 and over']),
    };
    const isInTime = values.Condition === 'Unopened' && values.Days <= 30;
    const isRefunded =
      values.Condition === 'Damaged' || (isInTime && values.Channel !== 'Marketplace');
    return { id: `${prefix}-${index + 101}`, values, isRefunded };
  });
}

export function writeRequests(
  requests: readonly RefundRequest[],
  { withOutcomes = false } = {},
): string {
  const header = [
    'Order',
    ...Object.keys(requests[0]!.values),
    ...(withOutcomes ? ['Refund'] : []),
  ];
  const rows = requests.map(({ id, values, isRefunded }) => [
    id,
    ...Object.values(values),
    ...(withOutcomes ? [isRefunded ? 'Yes' : 'No'] : []),
  ]);
  return [header, ...rows].map((cells) => `${cells.join()}\n`).join('');
}

/** How the history of past requests is imported. */
export const REFUND_IMPORT = {
  label: 'Refund',
  tables: [
    { name: 'orders', id: 'Order', columns: [{ name: 'Age group', role: 'protected' as const }] },
  ],
};

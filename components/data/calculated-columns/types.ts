import type { Outputs } from '@/server/api/root';

type Router = Outputs['calculatedColumns'];

export type ShownColumn = Router['list'][number];
export type Ingredients = Router['ingredients'];
export type PickableColumn = Ingredients['columns'][number];
export type FormulaTrial = Router['preview'];

/** One table of an imported source. */
export interface TableName {
  source: number;
  table: string;
}

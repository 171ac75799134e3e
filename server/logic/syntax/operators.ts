export const OPERATOR_TYPES = ['fx', 'fy', 'xfx', 'xfy', 'yfx', 'xf', 'yf'] as const;
type OperatorType = (typeof OPERATOR_TYPES)[number];
type Fixity = 'prefix' | 'infix' | 'postfix';

/** What one `op/3` directive says. A priority of 0 removes the operator. */
export type OperatorDeclaration = readonly [priority: number, type: OperatorType, name: string];

export interface Operator {
  readonly name: string;
  readonly fixity: Fixity;
  readonly priority: number;
  /** The highest priority that the operand on each side may have. */
  readonly left: number;
  readonly right: number;
}

type OperatorUses = Readonly<Partial<Record<Fixity, Operator>>>;

export const MAX_PRIORITY = 1200;
export const ARGUMENT_PRIORITY = 999;

/** An immutable table of operators. */
export class Operators {
  constructor(
    private readonly table: ReadonlyMap<string, OperatorUses> = new Map(),
    /**
     * The declarations added to the standard table, in order. They are plain data from which this
     * table can be rebuilt.
     */
    readonly declared: readonly OperatorDeclaration[] = [],
  ) {}

  /** Returns the ways in which a name is an operator, or undefined if it is none. */
  uses(name: string): OperatorUses | undefined {
    return this.table.get(name);
  }

  with(declarations: readonly OperatorDeclaration[]): Operators {
    const table = new Map(this.table);
    for (const [priority, type, name] of declarations) {
      const fixity = type.length === 3 ? 'infix' : type.startsWith('f') ? 'prefix' : 'postfix';
      const left = type.startsWith('y') ? priority : priority - 1;
      const right = type.endsWith('y') ? priority : priority - 1;
      const operator = priority === 0 ? undefined : { name, fixity, priority, left, right };
      const uses: OperatorUses = { ...table.get(name), [fixity]: operator };
      if (uses.prefix ?? uses.infix ?? uses.postfix) table.set(name, uses);
      else table.delete(name);
    }
    return new Operators(table, this.table.size === 0 ? [] : [...this.declared, ...declarations]);
  }
}

const STANDARD: readonly (readonly [number, OperatorType, string])[] = [
  [1200, 'xfx', ':- --> =>'],
  [1200, 'fx', ':- ?-'],
  [1150, 'fx', 'discontiguous dynamic initialization meta_predicate module_transparent multifile'],
  [1150, 'fx', 'public table thread_initialization thread_local volatile'],
  [1105, 'xfy', '|'],
  [1100, 'xfy', ';'],
  [1050, 'xfy', '-> *->'],
  [1000, 'xfy', ','],
  [900, 'fy', '\\+'],
  [800, 'xfx', ':='],
  [700, 'xfx', '< = =.. =:= =< == =@= =\\= > >= @< @=< @> @>= \\= \\== \\=@= as is :< >:<'],
  [600, 'xfy', ':'],
  [500, 'yfx', '+ - /\\ \\/'],
  [400, 'yfx', '* / // << >> div mod rdiv rem xor'],
  [200, 'xfx', '**'],
  [200, 'xfy', '^'],
  [200, 'fy', '+ - \\'],
  [1, 'fx', '$'],
];

/** SWI-Prolog 9's table, without the dot of its dicts. */
export const STANDARD_OPERATORS = new Operators().with(
  STANDARD.flatMap(([priority, type, names]) =>
    names.split(' ').map((name): OperatorDeclaration => [priority, type, name]),
  ),
);

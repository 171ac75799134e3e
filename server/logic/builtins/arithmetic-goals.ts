/** The built-in predicates that evaluate their arguments as arithmetic. */
export const ARITHMETIC_GOALS = new Set(['is/2', '=:=/2', '=\\=/2', '</2', '>/2', '=</2', '>=/2']);

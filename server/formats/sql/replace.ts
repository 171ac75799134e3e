/**
 * The statements by which a script takes the place of the one that was loaded before it. They leave
 * alone what the user has built: views in the place of tables, and views that call the functions.
 */
import { dollarQuoted, indented, SCHEMA, textLiteral } from './syntax';

/** Marks the functions that the next script may drop. */
const MARK = 'A concept of a Precedent release.';

const block = (body: string) => `DO ${dollarQuoted(`\n${body}\n`)};`;

/**
 * Early scripts left no mark, but their functions are known by having a parsed body. A function that
 * a view depends on cannot be dropped. It is replaced if this script has it, and is an error otherwise.
 */
export function dropEarlierFunctions(quotedNames: readonly string[]): string {
  return block(`DECLARE earlier record;
BEGIN
  FOR earlier IN
    SELECT oid::regprocedure AS signature, proname FROM pg_proc
    WHERE pronamespace = '${SCHEMA}'::regnamespace AND prokind = 'f'
      AND (prosqlbody IS NOT NULL OR obj_description(oid, 'pg_proc') = '${MARK}')
  LOOP
    BEGIN
      EXECUTE 'DROP FUNCTION ' || earlier.signature;
    EXCEPTION WHEN dependent_objects_still_exist THEN
      IF '"' || replace(earlier.proname, '"', '""') || '"' <> ALL (ARRAY[${quotedNames.map(textLiteral).join(', ')}])
      THEN RAISE; END IF;
    END;
  END LOOP;
END`);
}

/** A function that a view kept alive, but whose arguments have changed, would go on with the old rules. */
export function refuseLeftovers(count: number): string {
  return block(`BEGIN
  IF (SELECT count(*) FROM pg_proc WHERE pronamespace = '${SCHEMA}'::regnamespace
      AND obj_description(oid, 'pg_proc') = '${MARK}') > ${count}
  THEN RAISE 'A function of the earlier release takes other arguments, and a view still uses it. Drop that view first.';
  END IF;
END`);
}

export const markFunction = (signature: string): string =>
  `COMMENT ON FUNCTION ${signature} IS '${MARK}';`;

/**
 * Makes a table unless something has its name. Given `inserts`, it also replaces the rows of a table
 * that is there. Without them, the rows are the user's and stay.
 */
export function replaceTable(name: string, create: string, inserts?: readonly string[]): string {
  const found = `to_regclass(${textLiteral(name)})`;
  const ensure = `IF ${found} IS NULL THEN\n  ${indented(create)}\nEND IF;`;
  if (!inserts) return block(`BEGIN\n  ${indented(ensure)}\nEND`);
  const refill = [
    `IF (SELECT relkind FROM pg_class WHERE oid = ${found}) <> 'r' THEN RETURN; END IF;`,
    `IF ${found} IS NOT NULL THEN`,
    `  BEGIN DROP TABLE ${name};`,
    `  EXCEPTION WHEN dependent_objects_still_exist THEN DELETE FROM ${name}; END;`,
    'END IF;',
    ensure,
    ...inserts,
  ];
  return block(`BEGIN\n  ${indented(refill.join('\n'))}\nEND`);
}

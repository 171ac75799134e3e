import { isPrecedentError, PrecedentError } from '@/server/errors';
import { toDecisionTable, writeDmn } from '@/server/formats/dmn/write';
import { prologProgram } from '@/server/formats/prolog-program';
import { writeJavaScript } from '@/server/formats/release/javascript';
import { readRowTable } from '@/server/formats/release/row-table';
import { writeTypings } from '@/server/formats/release/typings';
import { writeCaseExpression } from '@/server/formats/sql/case-expression';
import type { OwnNames } from '@/server/formats/sql/own-tables';
import { sqlScript } from '@/server/formats/sql/script';
import { splitPredicate } from '@/server/logic/term';
import { linkForExport } from '@/server/model/rule-sets/rule-base';
import { plainRule } from '@/server/model/wording/sentence';
import { defineTask } from '@/server/workspace/core/task';
import type { ExportFormat } from './export-formats';
import { loadCaseSchemas, loadExported, type Exported, packExported } from './exported';

interface ExportRequest {
  readonly release: number;
  readonly format: ExportFormat;
  /** Whether to include the live facts. If it is not said, the format chooses. */
  readonly withFacts?: boolean;
  /** The one concept to export, if not all. */
  readonly concept?: string;
  /** For `sql-case`: what the user's table and its columns are called. */
  readonly names?: OwnNames;
  /** For `js`: the bundled runtime, which a task cannot read from disk for itself. */
  readonly runtime?: string;
}

/** What the release fixed, worded as on its day. Only live facts come from the view. */
export const exportRelease = defineTask({
  name: 'export-release',
  async run(view, request: ExportRequest): Promise<string> {
    const { release, format, withFacts, concept } = request;
    const exported = await loadExported(view, release, (all) =>
      chooseConcepts(all, concept, release),
    );
    if (format !== 'json' && exported.concepts.length === 0)
      throw new PrecedentError('conflict', `Release ${release} has no rules.`);
    if (format !== 'json' && format !== 'js' && format !== 'dts')
      return translate(exported, request);

    const schemas = await loadCaseSchemas(view, exported);
    if (format === 'dts') return writeTypings(release, schemas);
    const runnable = packExported(exported, schemas, withFacts);
    if (format === 'js')
      return writeJavaScript(request.runtime!, { ...exported.identity, runnable });
    return writeJson(exported, runnable);
  },
});

function chooseConcepts(all: readonly string[], wanted: string | undefined, release: number) {
  if (wanted === undefined) return all;
  const chosen = all.filter((one) => one === wanted || splitPredicate(one).name === wanted);
  if (chosen.length > 0) return chosen;
  const message = `Release ${release} has no rules for ${wanted}. Its concepts are: ${all.join(', ') || 'none'}.`;
  throw new PrecedentError('not-found', message);
}

function translate(exported: Exported, { format, withFacts = true, names }: ExportRequest): string {
  const { name, release, time, checkpoint } = exported.identity;
  const concepts = exported.concepts.map(({ concept }) => concept);
  const { knowledge, whollyFixed } = linkForExport(exported.basic, exported.ruleSets);
  const { phrasebook } = exported;
  const heading = `${name}, release ${release} of ${time}.\nThe release is event ${checkpoint.position}, whose hash is ${checkpoint.hash}.`;
  const request = { knowledge, whollyFixed, phrasebook, heading, withFacts, concepts };
  if (format === 'sql') return sqlScript(request);
  if (format === 'prolog') return prologProgram(request);
  if (format === 'dmn') {
    const tables = translateEach(concepts, 'in DMN', (concept) =>
      toDecisionTable(readRowTable(knowledge, concept), phrasebook),
    );
    const namespace = `urn:precedent:${checkpoint.workspace}:release:${release}`;
    return writeDmn(tables, { name: `${name}, release ${release}`, namespace, heading });
  }
  if (concepts.length > 1) {
    const message = `A CASE expression decides one concept. Choose one of: ${concepts.join(', ')}.`;
    throw new PrecedentError('bad-input', message);
  }
  const options = { phrasebook, heading, names: names ?? ({ columns: 'headers' } as const) };
  return translateEach(concepts, 'as a CASE expression', (concept) =>
    writeCaseExpression(readRowTable(knowledge, concept), options),
  )[0]!;
}

/** Refuses the whole file if a concept cannot be in it, and names each such concept with the cause. */
function translateEach<Result>(
  concepts: readonly string[],
  how: string,
  write: (concept: string) => Result,
) {
  const refusals: string[] = [];
  const results = concepts.flatMap((concept) => {
    try {
      return [write(concept)];
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      refusals.push(`${concept} cannot be written ${how}: ${error.message}.`);
      return [];
    }
  });
  if (refusals.length === 0) return results;
  const advice = `${results.length > 0 ? 'Export the other concepts one at a time, or use' : 'Use'} JavaScript, which holds any rule.`;
  throw new PrecedentError('bad-input', [...refusals, advice].join('\n'));
}

function writeJson({ identity, concepts, ruleSets }: Exported, runnable: object): string {
  const described = concepts.map(({ concept, kind, ordered, rules, helpers }) => ({
    concept,
    kind,
    ordered,
    rules: rules.map(({ id, rule }) => ({ id, clause: rule.clause, sentence: plainRule(rule) })),
    helpers: helpers.map(({ clause }) => clause),
    foundation: ruleSets.find((one) => one.concept === concept)?.foundation,
  }));
  const document = { format: 'precedent-release', version: 1, ...identity, concepts: described };
  // People read the first part, so it is indented. The part that runs can hold many facts, and is not.
  const readable = JSON.stringify(document, null, 2).replace(/\n\}$/, '');
  return `${readable},\n  "runnable": ${JSON.stringify(runnable)}\n}\n`;
}

import { compileFunction } from 'node:vm';
import { DmnModdle } from 'dmn-moddle';
import { buildSync } from 'esbuild';
import { evaluate, unaryTest } from 'feelin';
import { RUNTIME } from '@/scripts/bundles.js';
import { requireEvent } from '@/server/workspace/core/event';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { exportRelease } from '@/server/workspace/review/exports/export-release';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { memoryWorkspace } from '@/tests/support/workspace';

let bundled: string | undefined;
export const bundleRuntime = () =>
  (bundled ??= buildSync({ ...RUNTIME, write: false }).outputFiles[0].text);

/** Runs an exported module in a scope of its own, without a file. */
export function loadModule(text: string) {
  const body = `${text.replaceAll(/^export const/gm, 'const')}\nreturn { decide, concepts, release };`;
  return compileFunction(body)();
}

/** Runs the decision tables of a DMN file with feelin, as an engine does under the hit policy FIRST. */
export async function loadDmn(xml: string) {
  const { rootElement, warnings } = await new DmnModdle().fromXML(xml);
  if (warnings.length > 0) throw new Error(warnings[0].message);
  return (name: string, values: object) => {
    const { input = [], rule } = rootElement.drgElement.find(
      (one) => one.decisionLogic && one.name === name,
    ).decisionLogic;
    const inputs = input.map(({ inputExpression }) => evaluate(inputExpression.text, values).value);
    const fitting = rule.find(({ inputEntry = [] }) =>
      inputEntry.every(
        ({ text }, at) =>
          text === '-' || unaryTest(text, { ...values, '?': inputs[at] }).value === true,
      ),
    );
    return fitting ? evaluate(fitting.outputEntry[0].text).value : null;
  };
}

const range = (length) => Array.from({ length }, (_, at) => at);

export const FILES = {
  'claims.csv': [
    'Claim id,Amount,Kind,Receipt,Filed on,Shop id,Route',
    ...range(24).map((at) =>
      [
        `C${at}`,
        at * 450 + 0.5,
        ['Travel', 'Meals', 'Hotel'][at % 3],
        at % 2 ? 'Yes' : 'No',
        `2025-0${1 + (at % 9)}-15`,
        `S${at % 4}`,
        ['pay', 'Check first', 'refuse'][at % 3],
      ].join(),
    ),
  ].join('\n'),
  'bills.csv': [
    'Bill id,Claim id,State',
    ...range(30).map((at) => `B${at},C${at % 12},${at % 4 ? 'paid' : 'late'}`),
  ].join('\n'),
  'shops.csv': 'Shop id,Region\nS0,north\nS1,south\nS2,north\nS3,south',
};

/** The rules of the manual's examples. They read only the claim's own columns. */
export const TABLE_RULES = [
  'route(C, pay) :- amount(C, A), A > 20000, throw(refer).',
  "route(C, refuse) :- amount(C, A), A > 5000, receipt(C, 'No').",
  "route(C, 'Check first') :- kind(C, 'Hotel'), filed_on(C, D), D >= 20250801.",
  'route(_, pay).',
];

export const LINKED_RULES = [
  'route(C, refuse) :- aggregate_all(count, (bill_claim_id(B, C), bill_state(B, late)), N), N >= 2.',
  "route(C, 'Check first') :- shop_id(C, S), shop_region(S, north), amount(C, A), A > 1000.",
  'route(_, pay).',
];

/** A workspace of claims whose first release holds these rules. */
export async function releaseClaims(rules: string[]) {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer } = team;
  await importFiles(workspace, owner, FILES, { label: 'Route' });
  const opened = await workspace.run(owner, openProposal, {
    concept: 'route/2',
    title: 'Routes',
    description: '',
    change: { kind: 'edit', add: rules, retire: [] },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, requireEvent(opened, ProposalOpened).position);
  return {
    ...team,
    exported: (format, more = {}) =>
      workspace.compute(exportRelease, { release: 1, format, runtime: bundleRuntime(), ...more }),
    async decideInApp(values) {
      const viewer = { id: owner, role: 'owner' };
      const decided = await workspace.compute(decideCases, {
        concept: 'route/2',
        viewer,
        cases: [{ values }],
      });
      const [{ outcome, rule, reasons }] = decided;
      return { outcome, rule, reasons };
    },
  };
}

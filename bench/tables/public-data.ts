/** The public tables in the data folder's business/ and text/, each split into NAME.train.csv and NAME.test.csv. */
import { join } from 'node:path';
import { mean, sum, tableNames } from '../learn/data';
import { runJRip } from '../learn/jrip';
import { readLabels, readTable, trySplit } from '../learn/split';
import { scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';

function listSplits(data: string, folder: string) {
  return tableNames(data, folder).map((name) => ({
    name,
    train: join(data, folder, `${name}.train.csv`),
    test: join(data, folder, `${name}.test.csv`),
  }));
}

const findMost = (values: readonly number[]) =>
  values.length > 0 ? Math.max(...values) : undefined;

export async function measureTexts(data: string): Promise<BenchmarkTarget[]> {
  const results = [];
  for (const { name, train, test } of listSplits(data, 'text'))
    results.push({ name, ...(await trySplit([train], [test])) });
  printTable(
    ['Texts', 'Accuracy, %', 'Rules', 'Words', 'CPU, s'],
    results.map((one) => [
      one.name,
      one.accuracy.toFixed(1),
      one.rules,
      one.words,
      figure(one.cpuSeconds),
    ]),
  );
  return [
    {
      measure: 'Texts, mean accuracy',
      value: mean(results.map(({ accuracy }) => accuracy)),
      unit: '%',
      atLeast: 95,
    },
    {
      measure: 'Texts, most rules',
      value: findMost(results.map(({ rules }) => rules)),
      atMost: 30,
    },
    {
      measure: 'Texts, most words',
      value: findMost(results.map(({ words }) => words)),
      atMost: 150,
    },
  ];
}

/** The tables with two classes, where a mistake on the rarer class costs as much more as the class is rarer. */
export async function measureCosts(data: string): Promise<BenchmarkTarget[]> {
  const results = [];
  for (const { name, train, test } of listSplits(data, 'business')) {
    const labels = await readLabels(train);
    const classes = [...new Set(labels)];
    if (classes.length !== 2) continue;
    const count = labels.filter((label) => label === classes[0]).length;
    const cost = `${classes[0]}=${((labels.length - count) / count).toFixed(4)}`;
    results.push({
      name,
      ...(await trySplit([train], [test], [`--cost=${cost}`, '--max-rules=8'])),
    });
  }
  printTable(
    ['Classes weighted evenly', 'Balanced accuracy, %', 'Rules', 'Conditions'],
    results.map((one) => [one.name, one.balancedAccuracy.toFixed(1), one.rules, one.conditions]),
  );
  const value = mean(results.map(({ balancedAccuracy }) => balancedAccuracy));
  return [
    {
      measure: 'Two classes weighted evenly, at most 8 rules: balanced accuracy',
      value,
      unit: '%',
      atLeast: 80,
    },
  ];
}

export async function measureBusiness(data: string, weka?: string): Promise<BenchmarkTarget[]> {
  const folder = scratchFolder();
  const results = [];
  for (const { name, train, test } of listSplits(data, 'business')) {
    const peer = weka
      ? runJRip(weka, [await readTable(train), await readTable(test)], folder)
      : undefined;
    results.push({ name, peer, ...(await trySplit([train], [test])) });
  }
  printTable(
    ['Table', 'auto, %', 'Rules', 'Conditions', 'CPU, s', 'JRip, %', 'JRip CPU, s'],
    results.map(({ name, accuracy, rules, conditions, cpuSeconds, peer }) => [
      name,
      accuracy.toFixed(1),
      rules,
      conditions,
      figure(cpuSeconds),
      peer?.accuracy.toFixed(1) ?? '-',
      figure(peer?.cpuSeconds),
    ]),
  );
  const peerSeconds = sum(results.map(({ peer }) => peer?.cpuSeconds ?? 0));
  const share =
    peerSeconds > 0 ? sum(results.map(({ cpuSeconds }) => cpuSeconds)) / peerSeconds : undefined;
  return [
    {
      measure: 'Business tables, mean accuracy',
      value: mean(results.map(({ accuracy }) => accuracy)),
      unit: '%',
      atLeast: 77,
    },
    { measure: 'Business tables, CPU as a share of JRip’s', value: share, atMost: 1 / 3 },
  ];
}

export async function measureReferral(data: string): Promise<BenchmarkTarget[]> {
  const adult = listSplits(data, 'business').find(({ name }) => name === 'adult');
  const result = adult && (await trySplit([adult.train], [adult.test], ['--refer-below=0.9']));
  return [
    {
      measure: 'adult, referring below 0.9: decided',
      value: result?.decided,
      unit: '%',
      atLeast: 62,
    },
    {
      measure: 'adult, referring below 0.9: right',
      value: result?.accuracy,
      unit: '%',
      atLeast: 96,
    },
  ];
}

import { expect, it } from 'vitest';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { plainSentence } from '@/server/model/wording/sentence';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ConditionEditor } from '@/server/workspace/review/impact/editor/change-condition';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { withSources } from '../releases/support';

const rule = readClause(
  'approved(C) :- kind(C, K), member(K, [hotel, taxi]), amount(C, A), A =< 100.',
);
const columns = [
  { header: 'Kind', predicate: 'kind', type: 'category', role: 'usable' },
  { header: 'Amount', predicate: 'amount', type: 'number', role: 'usable' },
];
const schema = { tables: [{ name: 'claims', noun: 'claim', idColumn: null, columns }] };

it("neither words nor rewrites a call of the team's own member/2 as the library's", async () => {
  const { workspace, save } = await withSources({});
  const load = async () => new Phrasebook([], schema, (await loadPhrasebook(workspace)).redefined);
  const say = (phrasebook) => phrasebook.rule(rule).conditions.map(plainSentence).join('; ');
  expect(say(await load())).toMatch(/^Kind is .*hotel.*taxi/);

  await save('clubs', 'member(ann, chess).');
  const phrasebook = await load();
  expect(say(phrasebook)).toContain('is a member of');
  const editor = new ConditionEditor(phrasebook, rule);
  const edited = editor.changeValue(editor.wording.lines.length - 1, 0, '200');
  expect(writeClause(edited)).toMatch(/member\(\w+, ?\[hotel, ?taxi\]\).*200/s);
});

import { describe, expect, it } from 'vitest';
import { readCheckpoints } from '@/server/formats/audit-file';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { describeVerification } from '@/server/workspace/verification/report';
import { verify } from '@/server/workspace/verification/verify';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { takeCheckpoint, toAuditFile, linesOfAudit, rewritten } from '../../support/audit';
import { claimsWorkspace } from '../../support/claims';

const { workspace, owner, reviewer, annotator } = await claimsWorkspace();
await addSource(workspace, owner, 'café ☕', `% ${'long '.repeat(150_000)}\nnote('é 😀').`);
const proposal = await learnAndPropose(workspace, owner, { concept: 'payable/1', method: 'foil' });
await approveAndPromote(workspace, reviewer, proposal);

const lines = await linesOfAudit(workspace);
const saved = takeCheckpoint(workspace);
const events = workspace.sealed.map(({ event }) => event);
const first = (type) => events.find((event) => event.type === type).position;
const lineOf = (position) =>
  lines.findIndex(
    (line) => line.startsWith('{"hash"') && JSON.parse(line).event.position === position,
  );
const answer = first('Classified');
const at = lineOf(answer);

const firstBad = async (changed, options?) =>
  (await verify(toAuditFile(changed), options)).firstBad;
const changing = (position, change) =>
  rewritten(lines, (event) => (event.position === position ? change(event) : event));

describe('a sound audit file', () => {
  it('verifies, replays to its release and reproduces its learner', async () => {
    const verification = await verify(toAuditFile(lines), { checkpoints: [saved] });
    expect(verification).toMatchObject({
      verified: true,
      events: saved.position,
      hash: saved.hash,
      releases: 1,
      checkpoints: [saved.position],
      learners: [{ proposal, method: 'foil', result: 'reproduced' }],
    });
    expect(describeVerification(verification).at(-1)).toContain(
      'tamper-evident against the saved checkpoint',
    );
  });

  it('claims less without a checkpoint', async () => {
    expect(
      describeVerification(await verify(toAuditFile(lines), { relearn: false })).at(-1),
    ).toContain('A chain alone does not show');
  });

  const text = lines.join('\n');
  const spaced = (line) =>
    JSON.stringify(JSON.parse(line), null, 1)
      .replaceAll('\n', ' ')
      .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  it.each([
    ['a byte-order mark and CRLF', Buffer.from(`\ufeff${lines.join('\r\n')}\r\n\r\n`)],
    ['bare CR', Buffer.from(lines.join('\r'))],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['JSON that another tool rewrote', Buffer.from(lines.map(spaced).join('\n'))],
  ])('verifies with %s, in chunks of any size', async (_, bytes) => {
    const chunks = Array.from({ length: Math.ceil(bytes.length / 4099) }, (_, index) =>
      bytes.subarray(index * 4099, (index + 1) * 4099),
    );
    expect(await verify({ name: 'a', open: () => chunks }, { relearn: false })).toMatchObject({
      verified: true,
      hash: saved.hash,
    });
  });
});

describe('tampering', () => {
  it('catches an edited event, and names it', async () => {
    const edited = lines.with(at, lines[at].replace('"answer":"yes"', '"answer":"no"'));
    expect(await firstBad(edited)).toEqual({
      event: answer,
      line: at + 1,
      finding: expect.stringContaining('edited'),
    });
  });

  it('catches an edited event whose own hash was made to fit', async () => {
    const forged = changing(answer, (event) => ({ ...event, actor: owner }))[at];
    expect(await firstBad(lines.with(at, forged))).toMatchObject({
      event: answer + 1,
      finding: expect.stringContaining('replaced'),
    });
  });

  it.each([
    ['dropped', lines.toSpliced(at, 1)],
    ['reordered', lines.toSpliced(at, 2, lines[at + 1], lines[at])],
  ])('catches a %s event', async (_, changed) => {
    expect(await firstBad(changed)).toMatchObject({
      event: answer,
      finding: expect.stringContaining('dropped or reordered'),
    });
  });

  it('catches a cut-off end, even in the middle of a line', async () => {
    const lastButOne = lines.findLastIndex(
      (line) => JSON.parse(line).event?.position === saved.position - 1,
    );
    expect(await firstBad(lines.slice(0, lastButOne))).toMatchObject({
      event: saved.position - 1,
      finding: expect.stringContaining('cut off'),
    });
    expect(await firstBad(lines.with(-1, lines.at(-1).slice(0, 200)))).toMatchObject({
      event: saved.position,
    });
  });

  it('needs a checkpoint to catch a cut-off end with a header to match', async () => {
    const shortened = changing(saved.position, () => undefined);
    expect(await firstBad(shortened)).toBeNull();
    expect(await firstBad(shortened, { checkpoints: [saved] })).toMatchObject({
      event: saved.position,
      finding: expect.stringContaining('cut off'),
    });
  });

  it('does not blame an event for the checkpoint of another workspace', async () => {
    const other = '00000000-0000-4000-8000-000000000001';
    const checkpoints = [{ ...saved, workspace: other }];
    const verification = await verify(toAuditFile(lines), { checkpoints });
    expect(verification).toMatchObject({ verified: false, foreignCheckpoint: other });
    expect(describeVerification(verification)).toEqual([
      'Not checked: that checkpoint belongs to another workspace.',
      expect.stringContaining(`${other}, and this one is ${saved.workspace}.`),
    ]);
  });

  it('needs a checkpoint to catch a wholly rehashed log', async () => {
    const forged = changing(answer, (event) => ({
      ...event,
      data: { ...event.data, note: 'I was told to.' },
    }));
    expect(await firstBad(forged)).toBeNull();
    const early = { ...saved, position: answer - 1, hash: events[answer - 2].hash };
    expect(await firstBad(forged, { checkpoints: [early, saved] })).toMatchObject({
      event: saved.position,
      finding: expect.stringContaining(`rewritten somewhere from event ${answer}`),
    });
  });

  it('catches edited or missing content', async () => {
    const content = lines.findIndex((line) => line.startsWith('{"content"'));
    const edited = JSON.stringify({
      ...JSON.parse(lines[content]),
      base64: btoa('amount(c1, 1).'),
    });
    expect(await firstBad(lines.with(content, edited))).toMatchObject({
      event: first('SourceSaved'),
      finding: expect.stringContaining('edited'),
    });
    expect(await firstBad(lines.toSpliced(content, 1))).toMatchObject({
      event: first('SourceSaved'),
      finding: expect.stringContaining('missing'),
    });
  });

  it.each([
    [
      'approved by its author',
      'ProposalApproved',
      (event) => ({ ...event, actor: owner }),
      'ProposalApproved',
    ],
    [
      'approved by an annotator',
      'ProposalApproved',
      (event) => ({ ...event, actor: annotator }),
      'ProposalApproved',
    ],
    [
      'never approved',
      'ProposalApproved',
      (event) => ({
        ...event,
        type: 'ProposalCommented',
        version: 1,
        data: { ...event.data, thread: null },
      }),
      'ReleaseMade',
    ],
    [
      'of other rules than were approved',
      'ReleaseMade',
      (event) => ({ ...event, data: { ...event.data, rules: [{ id: 1, clause: 'payable(_).' }] } }),
      'ReleaseMade',
    ],
  ])('catches a release %s, even when rehashed', async (_, type, change, bad) => {
    expect((await firstBad(changing(first(type), change))).event).toBe(first(bad));
  });

  it('tells rules that the evidence does not give from those of another version', async () => {
    const relabelled = rewritten(lines, (event) =>
      event.type === 'LabelChanged'
        ? { ...event, data: { ...event.data, label: event.data.label === 'yes' ? 'no' : 'yes' } }
        : event,
    );
    expect(await verify(toAuditFile(relabelled))).toMatchObject({
      verified: false,
      learners: [{ result: 'differs' }],
      firstBad: { event: proposal },
    });
    const older = changing(proposal, (event) => {
      event.data.origin.run.methodVersion = 0;
      return event;
    });
    expect(await verify(toAuditFile(older))).toMatchObject({
      verified: true,
      learners: [{ result: 'made by another version' }],
    });
  });
});

describe('what is no audit file', () => {
  it.each([[['']], [['id,name', '1,x']], [lines.slice(1)]])(
    'is refused as bad input',
    async (given) => {
      await expect(verify(toAuditFile(given))).rejects.toThrow(
        'audit.jsonl:1:1: This is not the header',
      );
    },
  );

  it('includes a later format', async () => {
    await expect(
      verify(toAuditFile([lines[0].replace('"version":2', '"version":3')])),
    ).rejects.toThrow('version 3 of the audit format');
  });
});

it('reads checkpoints singly, spread over lines, or one to a line', () => {
  const read = (text) => readCheckpoints(Buffer.from(text), 'c.json');
  expect(read(`\ufeff${JSON.stringify(saved, null, 2)}`)).toEqual([saved]);
  expect(read(`${JSON.stringify(saved)}\r\n\r\n${JSON.stringify(saved)}\n`)).toHaveLength(2);
  expect(() => read(`${JSON.stringify(saved)}\n{"position":3}`)).toThrow('c.json:2:1');
  expect(() => read('\n')).toThrow(/c\.json/);
});

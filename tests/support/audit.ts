import canonicalize from 'canonicalize';
import { eventLine, headerLine } from '@/server/formats/audit-file';
import { auditLines } from '@/server/workspace/verification/export';
import { sha256 } from '@/server/workspace/core/content';

export const takeCheckpoint = ({ workspace, head: { position, hash } }) => ({
  workspace,
  position,
  hash,
});

/** The lines of the audit file of a workspace in memory. */
export async function linesOfAudit(workspace) {
  const batches = [
    workspace.sealed.map(({ event, ...stored }) => ({ ...stored, hash: event.hash })),
  ];
  const lines = [];
  for await (const batch of auditLines({
    head: takeCheckpoint(workspace),
    batches,
    content: (hash) => workspace.content(hash),
  })) {
    lines.push(...batch);
  }
  return lines;
}

export const toAuditFile = (lines) => ({
  name: 'audit.jsonl',
  open: () => [Buffer.from(`${lines.join('\n')}\n`)],
});

/** What someone who controls the server can do: change events, then make every hash and the header fit. */
export function rewritten(lines, change) {
  const records = lines.slice(1).map((line) => JSON.parse(line));
  let [previous, position] = ['0'.repeat(64), 0];
  const rest = records.flatMap((record) => {
    if (!record.event) return JSON.stringify(record);
    const event = change(record.event);
    if (!event) return [];
    const body = canonicalize({ ...event, previous, position: ++position });
    return eventLine(body, (previous = sha256(body)), JSON.stringify(record.erasable));
  });
  return [headerLine({ ...JSON.parse(lines[0]), position, hash: previous }), ...rest];
}

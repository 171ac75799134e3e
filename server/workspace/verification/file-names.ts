/** The names of the two downloads that `precedent verify` takes. Pages import this file. */

export const nameCheckpointFile = (position: number) => `checkpoint-${position}.json`;

/** The log may have grown since the checkpoint, so the file covers it but need not end there. */
export const nameAuditFile = (checkpoint: number) => `audit-for-checkpoint-${checkpoint}.jsonl`;

export const writeVerifyCommand = (position: number) =>
  `precedent verify ${nameAuditFile(position)} --checkpoint ${nameCheckpointFile(position)}`;

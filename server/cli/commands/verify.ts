import type { Command } from 'commander';
import { readCheckpoints } from '../../formats/audit-file';
import { describeVerification } from '@/server/workspace/verification/report';
import { verify } from '@/server/workspace/verification/verify';
import { openAuditFile } from '../audit-file';
import { EXIT } from '../exit';
import { readBytes } from '../files';
import { print } from '../output';

interface Options {
  readonly checkpoint: readonly string[];
  readonly relearn: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<file>', 'an audit file, or - for standard input')
    .option(
      '--checkpoint <file>',
      'a saved checkpoint to hold it to; may be repeated',
      (path, paths: string[]) => [...paths, path],
      [],
    )
    .option('--no-relearn', 'do not run the learners again')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', '\nNeeds no database. The exit status is 1 if the file does not verify.')
    .action(async (path: string, { checkpoint, relearn, json }: Options) => {
      const checkpoints = checkpoint.flatMap((file) => readCheckpoints(readBytes(file), file));
      const verification = await verify(openAuditFile(path), { checkpoints, relearn });
      print(json ? JSON.stringify(verification) : describeVerification(verification).join('\n'));
      if (!verification.verified) process.exitCode = EXIT.no;
    });
}

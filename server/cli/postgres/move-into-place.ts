import * as fs from 'node:fs';

/** Renames a finished folder into place. If another process got there first, its folder stays. */
export function moveIntoPlace(draft: string, target: string): void {
  try {
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    if (!fs.existsSync(target)) throw error;
  }
}

import { capitalised } from '@/components/ui/format';

const TITLES = new Map([
  ['auto', 'Automatic'],
  ['foil', 'Quick search'],
  ['focl', 'Fix the basic rules'],
  ['ebl', 'Explain and shorten'],
  ['version-space', 'Every rule that fits'],
  ['relational-version-space', 'Every rule that fits, over parts'],
  ['structure', 'Describe a structure'],
]);

/** A method that is not listed here goes by its own name. */
export function methodTitle(method: string): string {
  return TITLES.get(method) ?? capitalised(method.replaceAll('-', ' '));
}

/** `minAccuracy` gives "Min accuracy". */
export function settingTitle(name: string): string {
  return capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

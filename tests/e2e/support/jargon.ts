import { expect, type Page } from '@playwright/test';
import { violations } from './axe';

const WORDS = /\b(predicates?|clauses?|facts?|bias(es)?|hypothes[ie]s)\b/;
const METHOD_ACRONYMS = /\b(foil|focl|ebl|ebg|ilp)\b/;
/** As in `priority/2`. A part of an address, such as `/rules/2`, is not one. */
const NAME_AND_ARITY = /(?<![/\w-])[a-z]\w*\/\d\b/;
const JARGON = new RegExp(
  [WORDS, METHOD_ACRONYMS, NAME_AND_ARITY].map(({ source }) => source).join('|'),
  'i',
);

/** All that someone can see or hear on the page. What a closed disclosure holds is not among it. */
function readLines(): string[] {
  const lines = [document.title, ...document.body.innerText.split('\n')];
  for (const element of document.body.querySelectorAll('*')) {
    if (!element.checkVisibility()) continue;
    for (const name of ['aria-label', 'aria-description', 'title', 'placeholder', 'alt'])
      lines.push(element.getAttribute(name) ?? '');
    if (element instanceof HTMLSelectElement)
      lines.push(...Array.from(element.options, (option) => option.label));
  }
  return lines;
}

/** The lines of the page, as it stands, that someone who came with a spreadsheet should not meet. */
export async function findJargon(page: Page): Promise<string[]> {
  const lines = await page.evaluate(readLines);
  return [...new Set(lines.filter((line) => JARGON.test(line)))];
}

/** Waits until the page has loaded, and fails if it shows jargon. The test goes on, to find the rest. */
export async function expectNoJargon(page: Page) {
  await expect(page.locator('[aria-label=Loading]')).toHaveCount(0);
  expect.soft(await findJargon(page), `jargon at ${page.url()}`).toEqual([]);
}

/** For a page on a spreadsheet user's way: it has no jargon, and axe finds nothing. */
export async function expectPlainAndAccessible(page: Page) {
  await expectNoJargon(page);
  expect(await violations(page)).toEqual([]);
}

import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { ROOT } from '../support/paths';
import { violations } from './support/axe';
import { expect, test } from './support/fixtures';
import { expectNoJargon } from './support/jargon';
import { isForSpreadsheets, PROLOG_ROUTES, TOUR, visit } from './support/tour';

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 360, height: 740 };

/** A scheme changes nothing but colours, so the second at each width needs only these rules. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];

const overflowOf = (page: Page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);

async function inspect(page: Page) {
  for (const [width, size] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
    await page.setViewportSize(size);
    // Charts take their new width a frame or two later.
    await expect.soft.poll(() => overflowOf(page), `${width}: scrolls sideways`).toBe(0);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      const found = await violations(page, colorScheme === 'dark' ? COLOUR_RULES : undefined);
      expect.soft(found, `${width}, ${colorScheme}`).toEqual([]);
    }
  }
}

test('the tour has a stop at every page, and sees all but the Prolog pages with a spreadsheet', () => {
  const pages = readdirSync(join(ROOT, 'app'), { recursive: true, encoding: 'utf8' })
    .filter((file) => basename(file) === 'page.tsx')
    .map((file) => dirname(`/${file}`));
  const listRoutes = (legs: typeof TOUR) =>
    legs.flatMap(({ stops }) => stops.map(({ route }) => route));
  expect(new Set(listRoutes(TOUR.filter(({ wordsOnly }) => !wordsOnly)))).toEqual(new Set(pages));
  expect(new Set([...listRoutes(TOUR.filter(isForSpreadsheets)), ...PROLOG_ROUTES])).toEqual(
    new Set(pages),
  );
});

for (const leg of TOUR) {
  const { name, from, stops, wordsOnly } = leg;
  test(`axe finds nothing, nothing scrolls sideways, and the words are plain: ${name}`, async ({
    newWorkspace,
    newBrowser,
  }) => {
    test.slow();
    const workspace = await newWorkspace({ ...from, administrator: true });
    for (const stop of stops) {
      await test.step(stop.route, async () => {
        const page = stop.signedOut ? await newBrowser() : workspace.owner.page;
        await page.setViewportSize(DESKTOP);
        await visit(page, workspace, stop);
        if (isForSpreadsheets(leg) && !PROLOG_ROUTES.includes(stop.route))
          await expectNoJargon(page);
        if (!wordsOnly) await inspect(page);
      });
    }
  });
}

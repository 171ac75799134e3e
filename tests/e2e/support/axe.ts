import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';

/** What axe finds on the page as it stands, one line for each element, by all rules or those named. */
export async function violations(page: Page, only?: string[]): Promise<string[]> {
  // Loading axe again would cost more than running it.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? '// Loaded.' : undefined;
  // The pages have no frames, and this mode spares a blank tab for every run.
  const axe = new AxeBuilder({ page, axeSource })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] });
  const results = await (only ? axe.withRules(only) : axe).analyze();
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
  );
}

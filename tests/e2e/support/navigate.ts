import type { Page } from '@playwright/test';

/**
 * Follows a link of the sidebar, as in `navigate(page, 'Rules')`. The steps of the current concept
 * are Cases, Classify, Learn, Review, Rules and Decide, and a concept's name opens its overview.
 */
export async function navigate(page: Page, name: string) {
  const sidebar = page.getByRole('navigation', { name: 'Workspace', includeHidden: true });
  await sidebar.waitFor({ state: 'attached' });
  if (await sidebar.isHidden()) await page.getByRole('button', { name: 'Menu' }).click();
  await sidebar.getByRole('link', { name, exact: true }).click();
}

import type { Locator, Page } from '@playwright/test';
import { expect, test } from './support/fixtures';

const MOST_TABS = 40;

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** Tabs to a control, checks that its focus can be seen, and presses Enter. */
async function reach(control: Locator, key = 'Tab') {
  const { keyboard } = control.page();
  await expect(control).toBeEnabled();
  for (let tabs = 0; tabs < MOST_TABS; tabs++) {
    if (await control.evaluate((element) => element === document.activeElement)) break;
    await keyboard.press(key);
  }
  await expect(control).toBeFocused();
  await expect(control).toBeInViewport();
  await expect(control).toHaveCSS('outline-style', 'solid');
  await keyboard.press('Enter');
}

test('a newcomer gets from an example to a promoted rule by keyboard alone', async ({
  newPerson,
}) => {
  const { page } = await newPerson('Test newcomer');
  await page.goto('/');
  await reach(page.getByRole('group', { name: 'Family' }).getByRole('button', { name: 'Try it' }));
  await reach(button(page, 'christopher is related to christine'));

  await expect(page.getByRole('article', { name: 'Solution 1', exact: true })).toBeVisible();
  await page.keyboard.press('y');
  await expect(button(page, 'Find the rule')).toBeFocused();
  await page.keyboard.press('Enter');

  await expect(page.getByText('Question 1')).toBeVisible();
  await page.keyboard.press('y');
  await reach(button(page, 'Propose this rule'));

  await reach(button(page, 'Approve'));
  await reach(button(page, 'Promote'), 'Shift+Tab');
  await reach(page.getByRole('link', { name: 'See the rule' }), 'Shift+Tab');
  await expect(page.getByRole('main')).toContainText(/In force.*Parent is a parent of Relative/);
});

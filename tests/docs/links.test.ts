import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/paths';

const FOLDERS = ['app', 'bench', 'components', 'docs', 'examples', 'scripts', 'server', 'tests'];

const files = [
  ...readdirSync(ROOT),
  ...FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  ),
].map((name) => join(ROOT, name));

const readProse = (page) => readFileSync(page, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** The anchors that GitHub gives a page's headings. A repeated heading gets a number. */
function listAnchors(page) {
  const seen = new Map();
  return [...readProse(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const repeats = seen.get(anchor) ?? 0;
    seen.set(anchor, repeats + 1);
    return repeats === 0 ? anchor : `${anchor}-${repeats}`;
  });
}

function listRelativeLinks(page) {
  const prose = readProse(page).replace(/`[^`\n]*`/g, '');
  const links = [...prose.matchAll(/]\(([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => !/^\w+:/.test(link));
}

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? resolve(dirname(page), path) : page;
  return existsSync(target) && (!anchor || listAnchors(target).includes(anchor));
}

test('every relative link in a Markdown file leads to a file, and to a heading of it', () => {
  const links = files
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) => listRelativeLinks(page).map((link) => ({ page, link })));
  const broken = links.filter(({ page, link }) => !leadsSomewhere(page, link));

  expect(links.length).toBeGreaterThan(0);
  expect(broken.map(({ page, link }) => `${relative(ROOT, page)}: ${link}`)).toEqual([]);
});

test('every page of the manual that the code names exists', () => {
  const named = files
    .filter((file) => /\.(tsx?|js|yaml)$/.test(file))
    .flatMap((file) => readFileSync(file, 'utf8').match(/\bdocs\/[\w/-]+\.md/g) ?? []);

  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((page) => !existsSync(join(ROOT, page)))).toEqual([]);
});

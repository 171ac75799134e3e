// Finds a Chromium for the browser tests, or unpacks the one that npm installed.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { ROOT } from './bundles.js';

/** The headless shell comes first, because it spends no time on windows and toolbars. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];
const ON_MACOS = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const PACKED = join(ROOT, 'node_modules/@sparticuz/chromium/bin');
const UNPACKED = join(ROOT, 'node_modules/.cache/precedent-chromium');

/** Keeps the browser from calling home. */
const ARGS = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];

function starts(path, env = process.env) {
  return fs.existsSync(path) && spawnSync(path, ['--version'], { env }).status === 0;
}

function unpack() {
  const inflated = (name) => brotliDecompressSync(fs.readFileSync(join(PACKED, name)));
  fs.mkdirSync(UNPACKED, { recursive: true });
  for (const name of ['al2023', 'fonts', 'swiftshader']) {
    execFileSync('tar', ['-xof', '-', '-C', UNPACKED], { input: inflated(`${name}.tar.br`) });
  }
  fs.writeFileSync(
    join(UNPACKED, 'fonts.conf'),
    '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>',
  );
  // The program comes last and whole, so its presence means that all is there.
  const draft = join(UNPACKED, `chromium-${process.pid}`);
  fs.writeFileSync(draft, inflated('chromium.br'), { mode: 0o755 });
  fs.renameSync(draft, join(UNPACKED, 'chromium'));
}

/** The package also has libraries and fonts, for a machine that lacks its own. */
function packagedBrowser() {
  const executablePath = join(UNPACKED, 'chromium');
  if (!fs.existsSync(executablePath)) unpack();
  const env = { ...process.env };
  if (!fs.existsSync('/etc/fonts/fonts.conf')) env.FONTCONFIG_PATH = UNPACKED;
  if (!starts(executablePath)) env.LD_LIBRARY_PATH = join(UNPACKED, 'lib');
  return starts(executablePath, env) ? { executablePath, env } : undefined;
}

function installedBrowser() {
  if (process.env.CHROMIUM_PATH) return { executablePath: process.env.CHROMIUM_PATH };
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = [...onPath, chromium.executablePath(), ON_MACOS].find((path) =>
    starts(path),
  );
  return executablePath ? { executablePath } : undefined;
}

/** Options for Playwright's `chromium.launch`. */
export function launchOptions() {
  const canUnpack = process.platform === 'linux' && process.arch === 'x64';
  const browser = installedBrowser() ?? (canUnpack ? packagedBrowser() : undefined);
  if (!browser) throw new Error('No Chromium was found. Install one, or set CHROMIUM_PATH.');
  return { ...browser, args: ARGS };
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { publicUrl, readEnvironment } from '@/server/environment';
import { ROOT } from './support/paths';

test('with nothing set, or set to nothing, it serves on loopback', () => {
  expect(publicUrl(readEnvironment({ PORT: '', HOST: ' ', DATABASE_URL: '' }))).toBe(
    'http://127.0.0.1:3000',
  );
});

test.each([
  [{ HOST: '0.0.0.0', PORT: '80' }, 'http://localhost:80'],
  [{ HOST: '::1' }, 'http://[::1]:3000'],
  [{ PRECEDENT_URL: 'https://rules.example.org/' }, 'https://rules.example.org'],
])('%j is opened at %s', (variables, url) => {
  expect(publicUrl(readEnvironment(variables))).toBe(url);
});

test.each([
  [{ PORT: 'eighty' }, 'PORT must be a whole number from 0 to 65535.'],
  [{ PORT: '70000' }, 'PORT must be a whole number from 0 to 65535.'],
  [{ PRECEDENT_URL: 'rules.example.org' }, 'PRECEDENT_URL must start with http:// or https://'],
  [{ PRECEDENT_URL: 'https://example.org/rules' }, 'PRECEDENT_URL must have no path.'],
  [{ PRECEDENT_BEHIND_PROXY: 'perhaps' }, 'PRECEDENT_BEHIND_PROXY must be true or false.'],
  [{ OIDC_ISSUER: 'https://id.example.org' }, 'OIDC_ISSUER needs OIDC_CLIENT_ID'],
  [{ DATABASE_URL: 'mysql://me:hunter2@db' }, /^DATABASE_URL must look like (?!.*hunter2)/],
])('%j is refused by name', (variables, message) => {
  expect(() => readEnvironment(variables)).toThrow(message);
});

test('the compose file passes on every setting that the image does not fix', () => {
  const read = [];
  readEnvironment(new Proxy({}, { get: (_, name) => void read.push(name) }));
  const fixed = ['PORT', 'HOST', 'PRECEDENT_DATA', 'PRECEDENT_POSTGRES'];
  const compose = readFileSync(join(ROOT, 'compose.yaml'), 'utf8');
  expect(read.filter((name) => !compose.includes(`\n    ${name}: `))).toEqual(fixed);
});

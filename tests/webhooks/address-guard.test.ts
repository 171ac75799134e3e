// The guard is tested as a pure function, and against servers that this file starts on loopback.
import { describe, expect, onTestFinished, test } from 'vitest';
import { readEnvironment } from '@/server/environment';
import {
  findUrlProblem,
  isPublicAddress,
  mayConnect,
  NOT_PUBLIC,
} from '@/server/webhooks/address-guard';
import { post } from '@/server/webhooks/post';
import { startReceiver } from '../support/webhook-receiver';

const allow = (PRECEDENT_WEBHOOK_HOSTS = '') =>
  readEnvironment({ PRECEDENT_WEBHOOK_HOSTS }).PRECEDENT_WEBHOOK_HOSTS;

describe('as a pure function', () => {
  test('only addresses of the public internet are public', () => {
    const reserved = `0.0.0.0 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.1.1
      172.16.0.0 172.31.255.255 192.0.0.8 192.168.1.1 198.18.0.1 203.0.113.5 224.0.0.1 255.255.255.255
      :: ::1 ::ffff:127.0.0.1 ::ffff:a00:1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 fc00::1 fd12::1
      fe80::1 fe80::1%eth0 ff02::1 2001::1 2001:db8::1 2002:7f00:1::1 name`.split(/\s+/);
    const open = `9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0
      223.255.255.255 2a00::1 2001:200::1 64:ff9b::11.0.0.1`.split(/\s+/);
    expect(reserved.filter(isPublicAddress)).toEqual([]);
    expect(open.filter(isPublicAddress)).toEqual(open);
  });

  test.each([
    ['hooks.internal', 'http://HOOKS.internal./a', '10.0.0.5', true],
    ['hooks.internal', 'http://other.internal/', '10.0.0.5', false],
    ['hooks.internal', 'http://hooks.internal.example.org/', '10.0.0.5', false],
    ['hooks.internal:443', 'https://hooks.internal/', '10.0.0.5', true],
    ['hooks.internal:80', 'http://hooks.internal:5432/', '10.0.0.5', false],
    ['a.internal, 10.1.0.0/16', 'http://b.internal/', '10.1.200.3', true],
    ['10.1.0.0/16', 'http://b.internal/', '10.2.0.1', false],
    ['127.0.0.1:8080', 'http://127.0.0.1:8080/', '127.0.0.1', true],
    ['127.0.0.1', 'http://127.0.0.2/', '127.0.0.2', false],
    ['[::1]:8080', 'http://[::1]:8080/', '::1', true],
    ['::1', 'http://localhost/', '::1', true],
    ['', 'https://example.org/', '192.168.0.1', false],
  ])('with “%s” allowed, %s at %s: %s', (hosts, url, address, expected) => {
    expect(mayConnect(new URL(url), address, allow(hosts))).toBe(expected);
  });

  test('a private address is refused when the webhook is added, however it is spelled', () => {
    const hosts = '127.1 2130706433 0x7f.1 0177.0.0.1 [::ffff:7f00:1] localhost a.LOCALHOST. 10.1';
    for (const host of hosts.split(' '))
      expect(findUrlProblem(`http://${host}/`, []), host).toBe(NOT_PUBLIC);
    expect(findUrlProblem('http://localhost/', allow('localhost'))).toBeUndefined();
    expect(findUrlProblem('https://example.org/hook', [])).toBeUndefined();
    expect(findUrlProblem('ftp://example.org/', [])).toMatch(/starts with https/);
    expect(findUrlProblem('https://me:pw@example.org/', [])).toMatch(/user name and password/);
  });

  test.each(['http://hooks.internal', '10.0.0.0/33', '*.internal', 'host:99999'])(
    'the setting %s is refused',
    (hosts) => expect(() => allow(hosts)).toThrow('PRECEDENT_WEBHOOK_HOSTS must list'),
  );
});

describe('against its own servers', () => {
  const message = { headers: {}, body: '{}' };
  const toLoopback = (_host, _options, done) => done(null, [{ address: '127.0.0.1', family: 4 }]);
  async function start(...settings) {
    const receiver = await startReceiver(...settings);
    onTestFinished(receiver.stop);
    return receiver;
  }

  test('it connects only to an allowed address, whatever the name', async () => {
    const receiver = await start();
    const named = new URL(`http://hooks.test:${receiver.port}/`);
    const refused = { status: null, error: NOT_PUBLIC };
    expect(await post(new URL(receiver.url), message, { allowed: [] })).toEqual(refused);
    expect(await post(named, message, { allowed: [], lookup: toLoopback })).toEqual(refused);
    expect(receiver.connections).toBe(0);

    let lookups = 0;
    const lookup = (...given) => (lookups++, toLoopback(...given));
    const allowed = allow('hooks.test');
    expect(await post(named, message, { allowed, lookup })).toEqual({ status: 204, error: null });
    // With a second look-up, the name could have changed its address after the check.
    expect(lookups).toBe(1);
  });

  test('it follows no redirect, and gives up on a receiver that hangs', async () => {
    const target = await start();
    const [redirecting, hanging] = [await start(307, target.url), await start(0)];
    const allowed = allow('127.0.0.1');
    expect(await post(new URL(redirecting.url), message, { allowed })).toEqual({
      status: 307,
      error: 'The receiver answered 307. Redirects are not followed.',
    });
    expect(target.connections).toBe(0);
    const { error } = await post(new URL(hanging.url), message, { allowed, timeoutMs: 100 });
    expect(error).toBe('The receiver did not answer within 0.1 seconds.');
  });
});

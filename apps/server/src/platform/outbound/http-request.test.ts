import { expect, test } from 'vitest';
import { startReceiver } from '../../../../e2e/src/support/receiver';
import { AddressGuard, isLinkLocal } from './address-guard';
import { sendRequest } from './http-request';

const resolvingTo =
  (...addresses: string[]) =>
  async () =>
    addresses.map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
const post = (url: string, guard?: AddressGuard, timeoutMs = 100_000) =>
  sendRequest({ method: 'POST', url: new URL(url), body: '', timeoutMs }, guard);

// The guard's verdicts on link-local addresses are tested without any socket.
test.each(['169.254.7.7', 'fe80::7', 'fe80::7%eth0', '::ffff:169.254.7.7', '64:ff9b::a9fe:707'])(
  '%s is refused',
  async (address) => {
    const { lookup } = new AddressGuard(resolvingTo(address));
    expect(await new Promise((resolve) => lookup('receiver.test', {}, resolve))).toMatchObject({
      message: expect.stringContaining('link-local'),
    });
  },
);

test('a written address is judged in whatever form it has, and private ones pass', () => {
  for (const host of ['169.254.7.7', '0xa9fe0707', '[fe80::7]']) {
    expect(new AddressGuard().fault(new URL(`http://${host}/`))).toContain('link-local');
  }
  expect(['127.0.0.1', '10.1.2.3', '192.168.0.9', '::1', 'fd12::1'].filter(isLinkLocal)).toEqual([]);
});

test('a request connects only to what the guard lets through', async () => {
  const receiver = await startReceiver();
  const named = receiver.url.replace('127.0.0.1', 'receiver.test');
  const refusingAll = new AddressGuard(resolvingTo('127.0.0.1'), () => true);
  await expect(post(named, refusingAll)).rejects.toThrow('refused');
  await expect(post(receiver.url, refusingAll)).rejects.toThrow('refused');
  expect(receiver.requests).toEqual([]);
  expect(await post(named, new AddressGuard(resolvingTo('127.0.0.1')))).toMatchObject({ ok: true });
});

test('a redirect is not followed, an endless reply is cut, and silence times out', async () => {
  const receiver = await startReceiver((response) => response.writeHead(307, { location: '/other' }).end());
  expect(await post(receiver.url)).toMatchObject({ ok: false, status: 307 });
  receiver.answer = (response) => response.write('x'.repeat(1e6));
  expect((await post(receiver.url)).text).toHaveLength(16_384);
  expect(receiver.requests).toHaveLength(2);
  receiver.answer = () => {};
  await expect(post(receiver.url, undefined, 20)).rejects.toThrow('did not answer');
});

import { inspect } from 'node:util';
import { defineProtocol, registerScheme, resolveTransport } from '@roundtable/core';
import { nats, serve } from '@roundtable/transport-nats';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { settingsOf } from '../src/settings.js';

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('NATS_')) vi.stubEnv(name, '');
});
afterEach(() => vi.unstubAllEnvs());

test('a URL gives the settings, and options win over it', () => {
  const url =
    'tls://[::1]:5000/?hosts=3&deadline=2.5&expiry=90&fleet=eu%20west&replicas=5&maxBytes=1e6&domain=hub';
  expect(settingsOf({ url, hosts: 4 })).toEqual({
    address: '[::1]:5000',
    servers: [{ address: '[::1]:5000', hostname: '::1', port: 5000 }],
    replicas: 5,
    maxBytes: 1e6,
    domain: 'hub',
    tls: true,
    hosts: 4,
    deadline: 2.5,
    expiry: 90,
    fleet: 'eu west',
    login: {},
  });
  expect(settingsOf({})).toMatchObject({ address: '127.0.0.1:4222', tls: false, deadline: 30 });
});

test.for([
  ['nats://a:1,b:2,c:3', 'a:1,b:2,c:3', {}],
  ['nats://a,b', 'a:4222,b:4222', {}],
  ['nats://a,b:2', 'a:4222,b:2', {}],
  ['nats://a:1, b:2/', 'a:1,b:2', {}],
  ['nats://a,nats://b:2', 'a:4222,b:2', {}],
  ['nats://a:1,nats://b:2,nats://[::1]:3', 'a:1,b:2,[::1]:3', {}],
  ['nats://ali:p,w%2C@a:1,b:2', 'a:1,b:2', { user: 'ali', password: 'p,w,' }],
  ['nats://ali:p,w@a', 'a:4222', { user: 'ali', password: 'p,w' }],
  ['nats://t@a:1,nats://t@b:2', 'a:1,b:2', { token: 't' }],
  ['nats://t@a,nats://t@b', 'a:4222,b:4222', { token: 't' }],
] as const)(
  'the list %s reads alike as text and through the engine',
  async ([list, address, login]) => {
    const url = `${list}?hosts=2&fleet=x,y`;
    const wanted = { address, login, hosts: 2, fleet: 'x,y' };
    expect(settingsOf({ url })).toMatchObject(wanted);
    let handedOver: URL | undefined;
    registerScheme('nats', (given) => {
      handedOver = given;
      return nats();
    });
    await resolveTransport(url);
    expect(settingsOf({ url: handedOver })).toMatchObject(wanted);
  },
);

test.for([
  ['nats://t%40ken@broker', {}, { token: 't@ken' }],
  ['nats://ali:p%2Fw@broker', {}, { user: 'ali', password: 'p/w' }],
  ['nats://ali@broker', { NATS_PASSWORD: 'pw' }, { user: 'ali', password: 'pw' }],
  ['nats://broker', { NATS_USER: 'ali', NATS_PASSWORD: 'pw' }, { user: 'ali', password: 'pw' }],
  ['nats://broker', { NATS_CREDS: 'a.creds' }, { creds: 'a.creds' }],
  ['nats://broker?creds=b.creds', { NATS_TOKEN: 'other' }, { creds: 'b.creds' }],
] as const)('the login of %s with %o', ([url, environment, login]) => {
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  expect(settingsOf({ url }).login).toEqual(login);
});

test.for([
  ['nats://ali:sesame@broker?hosts=0', /hosts must be/],
  ['nats://ali:sesame@broker?deadline=sesame', /deadline must be/],
  ['nats://ali:sesame@broker?expiry=', /expiry must be/],
  ['nats://broker?token=sesame', /no parameter "token"/],
  ['nats://broker?cert=sesame', /both cert and key/],
  ['nats://broker?fleet=', /name of a fleet/],
  ['nats://ali:sesame%@broker', /percent sign/],
  ['nats://ali:sesame/x@broker', /must look like/],
  ['nats://ali:12/sesame@broker', /must look like/],
  ['nats://open?sesame@broker', /must look like/],
  ['nats://open#sesame@broker', /must look like/],
  ['http://ali:sesame@broker', /must look like/],
  ['nats://a:1,,sesame:2', /must look like/],
  ['nats://a:1,b:sesame', /must look like/],
  ['nats://a:1,http://sesame:2', /must look like/],
  ['nats://open@a:1,nats://sesame@b:2', /share one login/],
  ['nats://broker?replicas=6', /replicas must be a whole number from 1 to 5/],
  ['nats://broker?maxBytes=sesame', /maxBytes must be/],
  ['nats://broker?domain=open.sesame', /domain must be/],
  ['nats:', /must look like/],
] as const)('%s is refused without being quoted', async ([url, complaint]) => {
  const error = await (async () => nats({ url }))().catch((reason: unknown) => reason);
  expect(error).toBeInstanceOf(TypeError);
  expect(`${error}`).toMatch(complaint);
  expect(inspect(error)).not.toContain('sesame');
});

test('a host checks what it is to serve before it connects', async () => {
  const [one, twin] = [1, 2].map(() => defineProtocol({ name: 'same' }));
  const signal = AbortSignal.abort();
  const holding = { n: 5, first: 3, count: 3, digest: '', instance: () => undefined };
  await expect(serve({}, { protocols: [], signal })).rejects.toThrow('at least one protocol');
  await expect(serve({}, { protocols: [one, twin], signal })).rejects.toThrow('named same');
  await expect(serve({}, { protocols: [one], signal, holding })).rejects.toThrow(
    'cannot hold 3 nodes from rank 3 when there are 5',
  );
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { run } from '@roundtable/core';
import { nats } from '@roundtable/transport-nats';
import { describe, expect } from 'vitest';
import { hasNats } from '../support/nats.js';
import { makeCertificate, makeCredentials } from '../support/nats-secrets.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { expected, type Stage, test } from './stage.js';

const SECRET = 'sesame/?#@:opens';
const escaped = encodeURIComponent(SECRET);
const TOKEN = `authorization { token: "${SECRET}" }`;

const everythingIn = (value: unknown): string => inspect(value, { depth: null, showHidden: true });

async function expectRunOn(stage: Stage, url: string): Promise<void> {
  const host = await stage.host(url);
  const transport = nats({ url });
  const result = await run(stir, { transport, n, instance, trace: true });
  expect(result).toMatchObject(expected);
  expect(everythingIn([result, transport, host.events])).not.toContain('sesame');
}

async function expectRefusal(
  stage: Stage,
  url: string,
  why: RegExp,
  secret = 'sesame',
): Promise<void> {
  for (const attempt of [() => run(stir, { transport: url, n, instance }), () => stage.host(url)]) {
    const error = await attempt().catch((reason: unknown) => reason);
    expect(`${error}`).toMatch(why);
    expect(everythingIn(error)).not.toContain(secret);
  }
}

describe.runIf(hasNats('the tests of NATS logins and TLS')).concurrent('logging in with', () => {
  test('a token', async ({ stage }) => {
    const { url, port } = await stage.broker({ config: TOKEN });
    await expectRunOn(stage, `nats://${escaped}@127.0.0.1:${port}`);
    await expectRefusal(stage, `nats://sesame@127.0.0.1:${port}`, /refused the login/);
    await expectRefusal(stage, url, /refused the login/);
  });

  test('a user and password', async ({ stage }) => {
    const config = `authorization { user: ali, password: "${SECRET}" }`;
    const { port } = await stage.broker({ config });
    await expectRunOn(stage, `nats://ali:${escaped}@127.0.0.1:${port}`);
    await expectRefusal(stage, `nats://ali:sesame@127.0.0.1:${port}`, /refused the login/);
  });

  test('a secret from the environment or an option', async ({ stage }) => {
    const { url } = await stage.broker({ config: TOKEN });
    await stage.hostProcess(url, {}, { NATS_TOKEN: SECRET });
    const transport = nats({ url, token: SECRET });
    expect(await run(stir, { transport, n, instance })).toEqual(expected);
  });

  test('a credentials file', async ({ stage }) => {
    const folder = stage.folder();
    const [ours, theirs] = ['ours', 'theirs'].map((name) => makeCredentials(folder, name));
    const { url } = await stage.broker({ config: ours.config });
    const text = readFileSync(ours.creds, 'utf8');
    await expectRunOn(stage, `${url}?creds=${ours.creds}`);
    await expectRefusal(stage, `${url}?creds=${theirs.creds}`, /refused the login/, theirs.seed);
    await expectRefusal(stage, `${url}?creds=${ours.seed}`, /creds file cannot be read/, ours.seed);

    writeFileSync(ours.creds, text.trim().replaceAll('\n', '\r\n'));
    await expectRunOn(stage, `${url}?creds=${ours.creds}`);
    writeFileSync(ours.creds, text.replace(ours.seed, 'sesame'));
    await expectRefusal(stage, `${url}?creds=${ours.creds}`, /does not hold a NATS user/);
  });

  test('a user who has just the documented permissions', async ({ stage }) => {
    const publish = '["roundtable.default.>", "$JS.API.>", "_INBOX.>"]';
    const rights = `publish: ${publish}, subscribe: ["roundtable.default.>", "_INBOX.>"]`;
    const user = `user: ali, password: sesame, permissions: { ${rights} }`;
    const { port } = await stage.broker({ config: `authorization { users: [{ ${user} }] }` });
    await expectRunOn(stage, `nats://ali:sesame@127.0.0.1:${port}`);
  });

  test('a user who may not call the roll', async ({ stage }) => {
    const user = 'user: ali, password: sesame, permissions: { publish: "$JS.>" }';
    const { port } = await stage.broker({ config: `authorization { users: [{ ${user} }] }` });
    const transport = `nats://ali:sesame@127.0.0.1:${port}`;
    await expect(run(stir, { transport, n, instance })).rejects.toThrow(
      'denies this login the subject roundtable.default.call',
    );
  });

  test('TLS, trusting only the given authority', async ({ stage }) => {
    const folder = stage.folder();
    const [ours, theirs] = ['a', 'b'].map((name) => makeCertificate(folder, name, 'IP:127.0.0.1'));
    const config = `${TOKEN}\ntls { cert_file: "${ours.cert}", key_file: "${ours.key}", timeout: 60 }`;
    const url = `tls://${escaped}@127.0.0.1:${(await stage.broker({ config })).port}`;
    await expectRunOn(stage, `${url}?ca=${ours.cert}`);
    await expectRefusal(stage, `${url}?ca=${theirs.cert}`, /failed the TLS check/);
    await expectRefusal(stage, url, /failed the TLS check/);
  });

  test('TLS, checking the name in the certificate', async ({ stage }) => {
    const { cert, key } = makeCertificate(stage.folder(), 'broker', 'DNS:localhost');
    const config = `tls { cert_file: "${cert}", key_file: "${key}", timeout: 60 }`;
    const { port } = await stage.broker({ config });
    await expectRunOn(stage, `tls://localhost:${port}?ca=${cert}`);
    await expectRefusal(stage, `tls://127.0.0.1:${port}?ca=${cert}`, /ALTNAME_INVALID/);
  });

  test('a client certificate', async ({ stage }) => {
    const { cert, key } = makeCertificate(stage.folder(), 'both', 'IP:127.0.0.1');
    const files = `cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}"`;
    const { port } = await stage.broker({ config: `tls { ${files}, verify: true, timeout: 60 }` });
    const url = `tls://127.0.0.1:${port}?ca=${cert}`;
    await expectRunOn(stage, `${url}&cert=${cert}&key=${key}`);
    await expectRefusal(stage, url, /asks for a client certificate/);
  });

  test('TLS that shakes hands first, also after the connection drops', async ({ stage }) => {
    const folder = stage.folder();
    const [ours, theirs] = ['a', 'b'].map((name) => makeCertificate(folder, name, 'IP:127.0.0.1'));
    const broker = await stage.broker({ config: 'tls {}\nallow_non_tls: true' });
    const relay = await stage.relay(broker, {
      cert: readFileSync(ours.cert),
      key: readFileSync(ours.key),
    });
    const url = relay.url.replace('nats:', 'tls:');
    await expectRefusal(stage, `${url}?ca=${theirs.cert}`, /failed the TLS check/);

    const host = await stage.host(`${url}?ca=${ours.cert}`);
    const running = await stage.runUntil(4, { transport: `${url}?ca=${ours.cert}` });
    relay.cut();
    relay.mend();
    running.resume();
    expect(await running.result).toEqual(expected);
    expect(host.count('disconnected')).toBe(1);
  });

  test('TLS to a list of servers, checking each by its own name', async ({ stage }) => {
    const folder = stage.folder();
    const pairs = ['DNS:localhost', 'IP:127.0.0.1'].map((name, at) =>
      makeCertificate(folder, `s${at}`, name),
    );
    const ca = join(folder, 'both.pem');
    writeFileSync(ca, pairs.map(({ cert }) => readFileSync(cert)).join(''));
    const [named, numbered] = await stage.servers(2);
    const [first, second] = pairs.map(
      ({ cert, key }) => `tls { cert_file: "${cert}", key_file: "${key}", timeout: 60 }`,
    );
    await named.configure(first).start();
    const host = await stage.host(
      `tls://localhost:${named.port},127.0.0.1:${numbered.port}?ca=${ca}`,
    );
    await Promise.all([named.stop(), numbered.configure(second).start()]);
    await host.saw('connected', 2);
    expect(await run(stir, { transport: `${numbered.url}?ca=${ca}`, n, instance })).toEqual(
      expected,
    );
  });

  test('TLS never falls back to plain text', async ({ stage }) => {
    const { port } = await stage.broker({ config: TOKEN });
    await expectRefusal(stage, `tls://${escaped}@127.0.0.1:${port}`, /does not offer TLS/);
  });
});

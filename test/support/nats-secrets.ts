// Keys and certificates are made afresh for each test, so the repository holds none.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from '@nats-io/nats-core';

type KeyPair = ReturnType<typeof nkeys.createUser>;

/** A self-signed certificate, which also serves as the authority that vouches for it. */
export function makeCertificate(
  folder: string,
  name: string,
  subjectAltName: string,
): { cert: string; key: string } {
  const [cert, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1';
  const names = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=${subjectAltName}`];
  execFileSync('openssl', [...request.split(' '), ...names, '-keyout', key, '-out', cert], {
    stdio: 'pipe',
  });
  return { cert, key };
}

function jwt(issuer: KeyPair, subject: KeyPair, claims: object): string {
  const part = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');
  const body = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), iat: 1 };
  const signed = [
    part({ typ: 'JWT', alg: 'ed25519-nkey' }),
    part({ ...body, nats: { ...claims, version: 2 } }),
  ].join('.');
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

/** An operator with one JetStream account and one user: the server's side, and the user's file. */
export function makeCredentials(
  folder: string,
  name: string,
): { config: string; creds: string; seed: string } {
  const [operator, user] = [nkeys.createOperator(), nkeys.createUser()];
  const [system, account] = [nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const storage = { mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const accountEntry = (pair: KeyPair, limits: object): string =>
    `${pair.getPublicKey()}: "${jwt(operator, pair, { type: 'account', limits })}"`;
  const config = `
    operator: "${jwt(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload: {
      ${accountEntry(system, { ...unlimited, conn: -1 })}
      ${accountEntry(account, { ...unlimited, ...storage, conn: -1 })}
    }`;

  const seed = Buffer.from(user.getSeed()).toString();
  const block = (title: string, text: string): string =>
    `-----BEGIN ${title}-----\n${text}\n------END ${title}------\n`;
  const creds = join(folder, `${name}.creds`);
  const userJwt = jwt(account, user, { type: 'user', ...unlimited });
  writeFileSync(creds, `${block('NATS USER JWT', userJwt)}\n${block('USER NKEY SEED', seed)}`);
  return { config, creds, seed };
}

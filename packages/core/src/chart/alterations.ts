// A copy such as `{ ...protocol, inputs }` has the name of its original, which is all that a host
// in another thread or process goes by. So a run tells its hosts how the copy differs.
import type { AnyStateMachine } from 'xstate';
import type { Protocol } from '../protocol/protocol.js';
import { fingerprint } from '../support/hash.js';

export const originals = new WeakMap<AnyStateMachine, Protocol>();

/** The members that hosts use, each as text. */
const MEMBERS = {
  inputs: ({ inputs }) => `${inputs}`,
  output: ({ output }) => `${output}`,
  ledgers: ({ ledgers }) => ledgers.map(({ initial, update }) => `${initial}${update}`).join(),
  durable: ({ durable }) => `${durable}`,
  traitors: ({ traitors }) => `${traitors?.map(({ name }) => name)}`,
} satisfies Record<string, (protocol: Protocol) => string>;

/** A checksum of each member that is not as `defineProtocol` made it. */
export function alterationsOf(protocol: Protocol): Record<string, number> {
  const original = originals.get(protocol.machine);
  if (!original) return { machine: 0 };
  const altered = Object.entries(MEMBERS).filter(([key]) => {
    const member = Reflect.get(protocol, key);
    return member !== undefined && member !== Reflect.get(original, key);
  });
  return Object.fromEntries(altered.map(([key, textOf]) => [key, fingerprint(textOf(protocol))]));
}

/** Refuses to run a host's protocol in place of a copy that the caller has altered. */
export function requireAlterations(protocol: Protocol, wanted: Record<string, number>): void {
  const own = alterationsOf(protocol);
  const missing = Object.keys(wanted).filter((key) => own[key] !== wanted[key]);
  if (missing.length === 0) return;
  throw new Error(
    `The run was given a copy of ${protocol.name} that differs from its hosts' in ` +
      `${missing.join(' and ')}, and no code travels. Pass what varies in the instance, or export ` +
      'the copy under a name of its own.',
  );
}

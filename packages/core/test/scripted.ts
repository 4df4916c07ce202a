import {
  assign,
  defineProtocol,
  type Ledger,
  message,
  type Node,
  RunError,
} from '@roundtable/core';

export const ping = message('ping');
export const one = message('one', ['value']);
export const pair = message('pair', ['a', 'b']);

/** A protocol in which a node calls `turn` in each of its turns, and ends when that gives a value. */
export function scripted<Output>(
  turn: (node: Node) => Output | undefined,
  ledgers: readonly Ledger<unknown>[] = [],
) {
  return defineProtocol({
    name: 'scripted',
    ledgers,
    context: (): { answer: Output | undefined } => ({ answer: undefined }),
    initial: 'working',
    states: {
      working: {
        entry: assign(({ context }) => ({ answer: turn(context.node) })),
        always: { guard: ({ context }) => context.answer !== undefined, target: 'done' },
        on: { round: { target: 'working', reenter: true } },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.answer,
  });
}

/** Every node sends in round 1 and answers in the step after it. */
export function exchange<Output>(send: (node: Node) => unknown, answer: (node: Node) => Output) {
  return scripted((node) => (node.round === 1 ? void send(node) : answer(node)));
}

/** Every node broadcasts a random number for so many rounds, and answers with the last it heard. */
export function chatter(rounds: number) {
  return scripted((node) => {
    if (node.round > rounds) return [...node.heard(one).value];
    node.note({ half: node.round > rounds / 2 ? 2 : 1 });
    node.broadcast(one, { value: node.random() });
  });
}

export async function failureOf(result: Promise<unknown>): Promise<RunError> {
  const error = await result.then(
    () => new Error('The run succeeded.'),
    (thrown: unknown) => thrown,
  );
  if (error instanceof RunError) return error;
  throw error;
}

/** Like `scripted`, and `turn` also gets a list that is durable. */
export function recovering<Output>(
  turn: (node: Node, disk: number[]) => Output | undefined,
  ledgers: readonly Ledger<unknown>[] = [],
) {
  return defineProtocol({
    name: 'recovering',
    ledgers,
    context: () => ({ disk: [] as number[], answer: undefined as Output | undefined }),
    durable: ['disk'],
    initial: 'working',
    states: {
      working: {
        entry: assign(({ context }) => ({ answer: turn(context.node, context.disk) })),
        always: { guard: ({ context }) => context.answer !== undefined, target: 'done' },
        on: { round: { target: 'working', reenter: true } },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.answer,
  });
}

// The floor: XState alone, starting n actors and sending each one event a round.
import { assign, createActor, createMachine } from 'xstate';

const [shape, n, rounds] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];

const flat = createMachine({
  context: () => ({ seen: 0 }),
  initial: 'counting',
  states: {
    counting: {
      on: {
        round: [
          { guard: ({ context }) => context.seen + 1 === rounds, target: 'done' },
          { actions: assign({ seen: ({ context }) => context.seen + 1 }) },
        ],
      },
    },
    done: { type: 'final' },
  },
});

const leaves = {
  initial: 'even',
  states: { even: { on: { round: 'odd' } }, odd: { on: { round: 'even' } } },
};
const fourDeep = createMachine({
  initial: 'stage',
  states: {
    stage: {
      initial: 'phase',
      states: { phase: { initial: 'iteration', states: { iteration: leaves } } },
    },
  },
});

const actors = Array.from({ length: n }, () =>
  createActor(shape === 'flat' ? flat : fourDeep).start(),
);
for (let round = 0; round < rounds; round++) {
  for (const actor of actors) actor.send({ type: 'round' });
}

import type { Work } from '../../src/work.js';

/** Work yields after a fixed amount of effort, so a count of its pauses shows a hang. */
export function finish<Value>(work: Work<Value>): Value {
  for (let pauses = 0; pauses < 200; pauses++) {
    const { done, value } = work.next();
    if (done) return value;
  }
  throw new Error('The work does not end.');
}

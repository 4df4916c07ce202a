import { lastValueFrom, toArray } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { faultyPort, withFaults } from '../src/transport/faults.js';
import { Mailbox } from '../src/transport/mailbox.js';
import type { Faults } from '../src/transport/transport.js';

const SENT = Array.from({ length: 50 }, (_, at) => at);

afterEach(() => vi.useRealTimers());

/** The order in which a burst of frames comes out of a faulty port. */
async function arrivals(faults: Faults): Promise<number[]> {
  vi.useFakeTimers();
  const mailbox = new Mailbox();
  const port = { frames: mailbox.frames, send() {} };
  const { frames } = faultyPort(
    port,
    { seed: 1, delay: 0, reorder: 0, duplicate: 0, ...faults },
    0,
  );
  const arrived: number[] = [];
  frames.subscribe(([number]) => arrived.push(number));
  for (const number of SENT) mailbox.put(Uint8Array.of(number));
  await vi.runAllTimersAsync();
  return arrived;
}

test('without faults, frames keep their order', async () => {
  expect(await arrivals({})).toEqual(SENT);
});

test.for([{ delay: 20 }, { reorder: 0.3 }])(
  '%o changes the order and loses nothing',
  async (faults) => {
    const arrived = await arrivals(faults);
    expect(arrived).not.toEqual(SENT);
    expect(arrived.toSorted((a, b) => a - b)).toEqual(SENT);
  },
);

test('duplicates come as often as asked', async () => {
  expect(await arrivals({ duplicate: 1 })).toEqual(SENT.flatMap((number) => [number, number]));
});

test('a seed fixes the faults', async () => {
  const faults = { delay: 20, reorder: 0.3, duplicate: 0.3 };
  const first = await arrivals(faults);
  expect(await arrivals(faults)).toEqual(first);
  expect(await arrivals({ ...faults, seed: 2 })).not.toEqual(first);
});

test('closing the port drops the frames held back, and leaves no timer', async () => {
  vi.useFakeTimers();
  const mailbox = new Mailbox();
  const faults = { seed: 1, delay: 60_000, reorder: 1, duplicate: 0 };
  const { frames } = faultyPort({ frames: mailbox.frames, send() {} }, faults, 0);
  const arrived = lastValueFrom(frames.pipe(toArray()));
  mailbox.put(Uint8Array.of(1));
  await vi.advanceTimersByTimeAsync(1);
  expect(vi.getTimerCount()).toBe(1);
  mailbox.close();
  expect(await arrived).toEqual([]);
  expect(vi.getTimerCount()).toBe(0);
});

test.for([{ delay: -1 }, { reorder: 2 }, { duplicate: Number.NaN }])(
  '%o is refused',
  async (faults) => {
    await expect(withFaults('memory:', faults)).rejects.toThrow(`${Object.keys(faults)} must be`);
  },
);

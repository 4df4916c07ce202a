import { run } from '@roundtable/core';
import { describe, expect } from 'vitest';
import { endProcess, hasNats } from '../support/nats.js';
import { isThorough } from '../support/thorough.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { eventually, expected, failureOf, test } from './stage.js';

describe
  .runIf(hasNats('the tests of runs and streams over NATS'))
  .concurrent('on one broker', () => {
    test.runIf(isThorough)(
      'host processes serve runs back to back and at once, each in its own stream',
      async ({ stage }) => {
        const broker = await stage.broker();
        await Promise.all([1, 2].map(() => stage.hostProcess(broker.url)));
        const transport = `${broker.url}?hosts=2`;
        const runs = await Promise.all(
          [1, 2].map((seed) => stage.runUntil(3, { transport, seed })),
        );
        expect(await broker.streams()).toHaveLength(2);
        for (const running of runs) running.resume();
        expect(await runs[0].result).toEqual(expected);
        expect(await runs[1].result).toEqual(await run(stir, { n, instance, seed: 2 }));

        const traced = { n, instance, trace: true, audit: true };
        expect(await run(stir, { ...traced, transport })).toEqual(await run(stir, traced));
        await broker.emptied();
      },
    );

    test.runIf(isThorough)(
      'fleets stay apart, whatever signs their names hold',
      async ({ stage }) => {
        const { url } = await stage.broker();
        const fleets = ['a.b', '*', '>', 'a b\r\nPUB x 0', 'a_2eb', 'größe'];
        const hosts = await Promise.all(fleets.map((fleet) => stage.host({ url, fleet })));
        for (const fleet of fleets) {
          const transport = `${url}?${new URLSearchParams({ fleet })}`;
          expect(await run(stir, { transport, n, instance })).toEqual(expected);
        }
        expect(hosts.map((host) => host.count('joined'))).toEqual(fleets.map(() => 1));
      },
    );

    test.runIf(isThorough)(
      'Ctrl-C ends a coordinator cleanly and frees its hosts and stream',
      async ({ stage }) => {
        const broker = await stage.broker();
        const host = await stage.host(broker.url);
        const owner = stage.process('owner', { url: broker.url });
        await owner.saw('paused');
        await endProcess(owner.child, 'SIGINT');
        expect(owner.child.exitCode).toBe(0);
        expect(await owner.saw('aborted')).toContain('in round 3');
        expect(await host.saw('left')).toContain('it ended');
        await broker.emptied();
      },
    );

    test.runIf(isThorough).for(['up', 'down', ...(isThorough ? ['frozen'] : [])])(
      'Ctrl-C ends a seated host with the broker %s',
      async (state, { stage }) => {
        const broker = await stage.broker();
        const host = await stage.hostProcess(broker.url);
        await stage.runUntil(3, { transport: broker.url });
        if (state === 'down') await broker.stop();
        if (state === 'frozen') await broker.freeze();
        if (state !== 'up') await host.saw('disconnected');
        await endProcess(host.child, 'SIGINT');
        expect(host.child.exitCode).toBe(0);
        expect(await host.saw('left')).toContain('this host is stopping');
      },
    );

    test('an abort ends the wait for hosts', async ({ stage }) => {
      const { url } = await stage.broker();
      const stop = new AbortController();
      const bystander = await stage.host(url, { protocols: [{ ...stir, name: 'other' }] });
      const transport = `${url}?deadline=Infinity`;
      const failure = failureOf(run(stir, { transport, n, instance, signal: stop.signal }));
      await bystander.saw('refused');
      stop.abort();
      expect((await failure).code).toBe('aborted');
    });

    test.runIf(isThorough)(
      "a dead owner's hosts serve on, leave its run and remove its stream",
      async ({ stage }) => {
        const broker = await stage.broker();
        const host = await stage.host(broker.url);
        const owner = stage.process('owner', { url: `${broker.url}?expiry=20` });
        await owner.saw('paused');
        await endProcess(owner.child);
        expect(await run(stir, { transport: broker.url, n, instance })).toEqual(expected);
        await host.saw('left', 2);
        expect(JSON.stringify(host.events)).toContain('its owner fell silent');
        await broker.emptied();
      },
    );

    test.runIf(isThorough)(
      'with nobody left the broker drops the frames, and the next run the stream',
      async ({ stage }) => {
        const broker = await stage.broker();
        const host = await stage.hostProcess(broker.url);
        const owner = stage.process('owner', { url: `${broker.url}?expiry=20` });
        await owner.saw('paused');
        await Promise.all([endProcess(owner.child), endProcess(host.child)]);
        await broker.inspect(async ({ streams }) => {
          await streams.add({ name: 'orders', subjects: ['orders'] });
          const [name] = (await broker.streams()).filter((one) => one !== 'orders');
          await eventually(async () => expect((await streams.info(name)).state.messages).toBe(0));
        });
        stage.process('owner', { url: `${broker.url}?deadline=Infinity` });
        await eventually(async () => expect(await broker.streams()).toEqual(['orders']));
      },
    );
  });

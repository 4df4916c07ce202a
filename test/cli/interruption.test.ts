import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { type Desk, type Running, test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';
import { asText, LINE, randomMatrix } from './inputs.js';

/** The progress bar is how these tests know how far a solve has got. */
const ON_TERMINAL = { nodeFlags: ['--import', 'data:text/javascript,process.stderr.isTTY=true'] };

/** Starts a solve that would take HiGHS hours, and waits until it has a plan. */
async function searching(desk: Desk, flags: string): Promise<Running> {
  desk.write('hard.csv', asText(randomMatrix(200, 1000)));
  const running = desk.start(`solve hard.csv --opening-cost 1500 --exact ${flags}`, ON_TERMINAL);
  await running.says(/\[[#-]{20}\] .*: gap [\d.]+%/);
  return running;
}

test('the progress bar stays off standard output, and is erased', async ({ desk }) => {
  desk.write('line.csv', LINE);
  const { stdout, stderr } = await desk.run('solve line.csv --open 2 --json', ON_TERMINAL);
  expect(JSON.parse(stdout).cost).toBe(4);
  expect(stderr).toMatch(/\[[#-]{20}\]/);
  expect(stderr.endsWith('\r\u001b[K')).toBe(true);
});

describe.skipIf(process.platform === 'win32')('a signal', () => {
  test.runIf(isThorough).for(['SIGINT', 'SIGTERM'] as const)(
    '%s gives the best so far',
    async (signal, { desk }) => {
      const { child, ended } = await searching(desk, '--out result.json --report plan.html');
      child.kill(signal);
      expect(await ended).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/Stopped early/),
      });
      expect(JSON.parse(desk.read('result.json')).status).toBe('time-limit');
      expect(desk.read('plan.html')).toContain('stopped early');
      expect(await desk.output('verify hard.csv result.json --opening-cost 1500')).toMatch(
        /^Valid/,
      );
    },
  );

  test.runIf(isThorough)('in the protocol, writes a rough plan and says so', async ({ desk }) => {
    await desk.output('generate uniform --n 100000 --out points.csv');
    // Sent from here, the signal would race the solve.
    desk.write(
      'interrupt.mjs',
      `const write = process.stderr.write.bind(process.stderr);
      let sent = false;
      process.stderr.write = (text, ...rest) => {
        if (/Starting/.test(text)) sent ||= process.kill(process.pid, 'SIGINT');
        return write(text, ...rest);
      };`,
    );
    const nodeFlags = [...ON_TERMINAL.nodeFlags, '--import', './interrupt.mjs'];
    const { code, stdout, stderr } = await desk.run('solve points.csv --out result.json', {
      nodeFlags,
    });
    expect(code).toBe(0);
    expect(stdout).toContain('Protocol (cut short)');
    expect(stderr).toMatch(/warning: The search was stopped in its protocol step/);
    expect(await desk.output('verify points.csv result.json')).toMatch(/^Valid/);
  });

  test.runIf(isThorough)('sent again, ends a process that cannot finish', async ({ desk }) => {
    // Writing to a pipe that nobody reads never returns.
    execFileSync('mkfifo', [join(desk.folder, 'stuck.json')]);
    const { child, ended, says } = await searching(desk, '--out stuck.json');
    child.kill('SIGINT');
    await says(/Ctrl-C again/);
    const presses = setInterval(() => child.kill('SIGINT'), 100);
    onTestFinished(() => clearInterval(presses));
    expect((await ended).signal).toBe('SIGINT');
  });
});

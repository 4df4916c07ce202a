import { expect } from 'vitest';
import { test } from '../support/facloc.js';

test.for(['solve --open 1', 'sweep --open 1..2'])(
  "the report of %s has the input's unit and warnings, but not its folder",
  async (command, { desk }) => {
    desk.write('private/trips.csv', 'from,to,minutes,rank\na,s,4,1\nb,s,6,2\na,t,9,3\nb,t,3,4\n');
    await desk.output(`${command} private/trips.csv --report page.html`);
    const [main] = /<header>.*<\/main>/s.exec(desk.read('page.html')) ?? [];
    expect(main).toContain('longest 6 minutes');
    expect(main).toMatch(/aria-label="Warnings"><li>trips\.csv/);
    expect(main).not.toContain('private');
  },
);

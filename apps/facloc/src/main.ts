import { reportFailure } from './failure.js';
import { createProgram } from './program.js';

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough, which is no failure.
    if (error.code !== 'EPIPE') process.exit(reportFailure(error));
  });
}
process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

// The process ends by itself, since process.exit would cut off what a pipe has not yet taken.
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}

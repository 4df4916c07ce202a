import { Command, Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { type CommandSpec, commands } from './commands.js';
import { EXIT } from './failure.js';
import { type Flag, flagName } from './flags/kinds.js';
import { overriddenKeys, watchRepeats } from './flags/overrides.js';
import { tell, warn } from './terminal/output.js';

const FOOTER = `
Example:
  facloc solve cities.csv --opening-cost 2e9 --report plan.html

Exit codes: 0 done, 1 the run or the check failed, 2 bad input or usage, 3 infeasible.
For a command's flags and examples: facloc <command> --help`;

export function createProgram(): Command {
  const program = new Command('facloc')
    .description('Chooses where to open facilities, and proves how close to optimal the choice is.')
    .version(manifest.version, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's flags and examples")
    .addHelpText('after', FOOTER)
    .exitOverride()
    .configureOutput({
      outputError: (text) => tell(withAdvice(text.trim().replaceAll('\n', ' '))),
    });
  for (const spec of commands) addCommand(program, spec);
  return program;
}

/** A file's name where a command belongs is most likely meant for `solve`. */
function withAdvice(complaint: string): string {
  const file = /^error: unknown command '(.*\.\w+)'$/.exec(complaint)?.[1];
  return file ? `${complaint}. To solve that file, run: facloc solve ${file}` : complaint;
}

function addCommand(program: Command, spec: CommandSpec): void {
  const command = program.command(spec.name).summary(spec.summary).description(spec.description);
  for (const [name, help] of Object.entries(spec.operands)) command.argument(name, help);
  const flags: Record<string, Flag> = Object.assign({}, ...Object.values(spec.flags));
  for (const [heading, group] of Object.entries(spec.flags)) {
    command.optionsGroup(`${heading}:`);
    for (const [key, flag] of Object.entries(group)) {
      command.addOption(optionOf(key, flag));
      // The way for a flag to win over a switch that the config turns on.
      if (flags.config && !flag.placeholder) {
        command.addOption(new Option(flagName(key).replace('--', '--no-')).hideHelp());
      }
    }
  }
  const examples = spec.examples.map((example) => `  facloc ${spec.name} ${example}`);
  command.addHelpText('after', `\nExamples:\n${examples.join('\n')}`);
  const repeats = watchRepeats(command);
  command.action(async () => {
    const given = command.opts<{ config?: string }>();
    const stored =
      given.config === undefined
        ? {}
        : await (await import('./flags/config.js')).readConfig(given.config, flags, spec.ignores);
    warn([...repeats(), ...overriddenKeys(stored, given)]);
    const { run } = await spec.load();
    process.exitCode = (await run({ ...stored, ...given }, ...command.args)) ?? EXIT.done;
  });
}

function optionOf(key: string, flag: Flag): Option {
  const name = flagName(key);
  if (!flag.placeholder) return new Option(name, flag.help);
  return new Option(`${name} <${flag.placeholder}>`, flag.help).argParser(
    (text, earlier: unknown) => {
      const value = flag.fromText(text, name);
      return Array.isArray(earlier) ? earlier.concat(value) : value;
    },
  );
}

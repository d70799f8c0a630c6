/** `hlsc example`: lists the designs that come with hlsc, or copies one out. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { fail } from '../../support/diagnostic.ts';
import { installedPath } from '../installation.ts';
import type { Io } from '../io.ts';
import { outOption } from '../options.ts';

const FOLDER = installedPath('examples');
const SUFFIX = '.vhd';

export function addExampleCommand(program: Command, io: Io): void {
  program
    .command('example')
    .description('list the example designs, or copy one out')
    .argument('[name]', 'the example to copy')
    .addOption(outOption('where to put it').default('.'))
    .action((name: string | undefined, { out }: { out: string }) =>
      name === undefined ? list(io) : copy(basename(name, SUFFIX), out, io),
    );
}

function exampleNames(): string[] {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith(SUFFIX));
  return files.map((file) => basename(file, SUFFIX)).sort();
}

function textOf(name: string): string {
  return readFileSync(join(FOLDER, name + SUFFIX), 'utf8');
}

function list(io: Io): void {
  const names = exampleNames();
  const width = Math.max(...names.map(({ length }) => length));
  for (const name of names) io.out(`${name.padEnd(width)}  ${firstClauseOf(textOf(name))}\n`);
}

/** Of a source's opening comment. Punctuation within brackets ends no clause. */
function firstClauseOf(source: string): string {
  const [lines] = /^(--.*\r?\n)*/.exec(source)!;
  const comment = lines.replace(/(^|\s+)--\s*/g, ' ').trim();
  return comment.split(/[.:,](?![^(]*\))(?:\s|$)/)[0];
}

async function copy(name: string, folder: string, io: Io): Promise<void> {
  const names = exampleNames();
  if (!names.includes(name)) {
    fail('usage', `there is no example named \`${name}\``, { help: `choose one of ${names.join(', ')}` });
  }
  const { readSource, writeOutputs } = await import('../files.ts');
  const [path, text] = [join(folder, name + SUFFIX), textOf(name)];
  if (!existsSync(path)) writeOutputs(folder, new Map([[name + SUFFIX, text]]), []);
  else if (readSource(path).text !== text) {
    fail('usage', `${path} is there already, and differs`, { help: 'remove it, or choose another folder with --out' });
  }
  io.out(`${path}\n`);
}

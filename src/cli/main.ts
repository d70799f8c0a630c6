#!/usr/bin/env node
import { terminalIo } from './io.ts';
import { run } from './run.ts';

const code = await run(process.argv.slice(2), terminalIo());
// Standard output may have failed already.
process.exitCode ??= code;

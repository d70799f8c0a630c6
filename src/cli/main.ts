#!/usr/bin/env node
import { tuneEngine } from './engine.ts';
import { terminalIo } from './io.ts';
import { run } from './run.ts';

tuneEngine();
void run(process.argv.slice(2), terminalIo()).then((code) => (process.exitCode ??= code));

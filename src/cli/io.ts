import { formatDiagnostic, type Diagnostic } from '../support/diagnostic.ts';

/** Where a command's words go. */
export interface Io {
  /** Results. */
  readonly out: (text: string) => void;
  /** Diagnostics. */
  readonly err: (text: string) => void;
  /** The stage that is beginning. */
  readonly progress: (stage: string) => void;
}

/** The process's own streams. Progress shows on a terminal only, on one line that whatever comes next replaces. */
export function terminalIo(): Io {
  const { stdout, stderr } = process;
  let showing = false;
  const clear = (): void => {
    if (showing) stderr.write('\r\x1b[K');
    showing = false;
  };
  const writer = (stream: NodeJS.WriteStream) => (text: string) => {
    clear();
    stream.write(text);
  };
  // A reader that stops early, such as `head`, is no fault.
  for (const stream of [stdout, stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  return {
    out: writer(stdout),
    err: writer(stderr),
    progress: (stage) => {
      if (!stderr.isTTY) return;
      clear();
      stderr.write(`${stage} ...`);
      showing = true;
    },
  };
}

export function printDiagnostics(io: Io, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) io.err(`${formatDiagnostic(diagnostic)}\n`);
}

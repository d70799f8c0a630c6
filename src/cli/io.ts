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
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that stops early, such as `head`, is no fault.
    if (error.code === 'EPIPE' || process.exitCode) return;
    stderr.write(`error: cannot write to standard output: ${reasonOf(error)}\n`);
    process.exitCode = 1;
  });
  // There is nowhere to tell of this one.
  stderr.on('error', () => {});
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

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file is larger than the system allows',
  EROFS: 'the disk is read-only',
  ENOTDIR: 'a file is in the way',
  EEXIST: 'a file is in the way',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'a name is too long',
  Z_BUF_ERROR: 'its gzip stream breaks off',
  Z_DATA_ERROR: 'its gzip stream is damaged',
};

/** An error of the system, in words. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ''] ?? message;
}

export function printDiagnostics(io: Io, diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) io.err(`${formatDiagnostic(diagnostic)}\n`);
}

import { within } from '../../src-shared/errors.ts';

/** Collects a radio's answers line by line. */
export class LineReader {
  private text = '';
  private wake: (() => void) | null = null;

  push(bytes: Buffer): void {
    this.text = (this.text + bytes.toString('latin1')).slice(-4096);
    this.wake?.();
  }

  /** Before a question, so that a late answer to an earlier one is not taken for its own. */
  clear(): void {
    this.text = '';
  }

  /** The lines up to the first that `isLast`. */
  until(isLast: (line: string) => boolean, timeoutMs: number, complaint: string): Promise<string[]> {
    const answer = new Promise<string[]>((resolve) => {
      this.wake = (): void => {
        const lines = this.text.split(/\r?\n/).slice(0, -1);
        const last = lines.findIndex(isLast);
        if (last >= 0) resolve(lines.slice(0, last + 1));
      };
      this.wake();
    });
    return within(timeoutMs, complaint, answer);
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 15;

/**
 * Long work on the log shares its thread with the transmitter's timers. It is written as a generator that yields
 * wherever it may be paused, and is run here a few milliseconds at a time.
 */
export async function inSlices<Result>(work: Generator<unknown, Result>): Promise<Result> {
  for (;;) {
    const endMs = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done === true) return step.value;
    } while (performance.now() < endMs);
    await nextTurn();
  }
}

/** The same for text that is sent as it is made. */
export async function* paced(parts: Iterable<string>): AsyncGenerator<string> {
  let text = '';
  let endMs = performance.now() + SLICE_MS;
  for (const part of parts) {
    text += part;
    if (performance.now() < endMs) continue;
    yield text;
    await nextTurn();
    [text, endMs] = ['', performance.now() + SLICE_MS];
  }
  yield text;
}

export function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

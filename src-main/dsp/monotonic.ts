/** A clock that is never stepped, and that reads the same in every thread and process of this computer. */
export function monotonicMs(): number {
  return Number(process.hrtime.bigint() / 1000n) / 1000;
}

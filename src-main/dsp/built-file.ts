import { createRequire } from 'node:module';

/** The path of something that `npm run build` made, whether the caller runs from its source or from a bundle. */
export function builtFile(name: string): string {
  // In a desktop package, threads and processes cannot start from inside the archive.
  return createRequire(import.meta.url)
    .resolve(`#built/${name}`)
    .replace(/app\.asar(?=[/\\])/, 'app.asar.unpacked');
}

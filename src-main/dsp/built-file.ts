import { createRequire } from 'node:module';

/** The path of something that `npm run build` made, whether the caller runs from its source or from a bundle. */
export function builtFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#built/${name}`);
}

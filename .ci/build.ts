// Builds dist/: the WebAssembly kernels, the Node bundles and the page.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { main as assemble } from 'assemblyscript/asc';
import { build as bundle } from 'esbuild';
import { build as buildPage } from 'vite';

/** 64 MB, of which only the pages that are used take memory. */
const KERNEL_PAGES = '1024';
/** "Exchange of 'v128' values is not supported by all embeddings", said of functions that are never exported. */
const INTERNAL_VECTOR_WARNING = '112';

process.chdir(join(import.meta.dirname, '..'));
rmSync('dist', { recursive: true, force: true });

// prettier-ignore
const { error } = await assemble([
  'src-main/dsp/kernels/index.ts', '--outFile', 'dist/kernels.wasm', '-O3', '--noAssert', '--runtime', 'stub',
  '--enable', 'simd', '--initialMemory', KERNEL_PAGES, '--maximumMemory', KERNEL_PAGES, '--use', 'abort=',
  '--disableWarning', INTERNAL_VECTOR_WARNING,
], { stderr: process.stderr });
if (error) throw error;

cpSync('assets/cty', 'dist/cty', { recursive: true });

await bundle({
  entryPoints: {
    cli: 'src-main/cli/main.ts',
    electron: 'src-main/electron/main.ts',
    'decoder-worker': 'src-main/modes/ftx/decoder-worker.ts',
    'modem-worker': 'src-main/modes/link/modem-worker.ts',
    'ale-worker': 'src-main/modes/ale/ale-worker.ts',
    'watch-worker': 'src-main/modes/watch/watch-worker.ts',
    'backup-worker': 'src-main/store/backup-worker.ts',
    'mail-worker': 'src-main/mail/heavy/worker.ts',
    'sound-card-child': 'src-main/audio/sound-card-child.ts',
    'last-unkey': 'src-main/rig/last-unkey-child.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node24',
});

await buildPage({
  root: 'src-renderer',
  configFile: false,
  logLevel: 'warn',
  plugins: [react()],
  // The page's Content-Security-Policy allows fonts only as files.
  build: { outDir: '../dist/renderer', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 1000 },
});

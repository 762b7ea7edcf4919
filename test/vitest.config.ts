import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: import.meta.dirname,
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'quick',
          include: ['**/*.test.ts'],
          exclude: ['live/**', 'long/**'],
          testTimeout: 120_000,
          hookTimeout: 60_000,
        },
      },
      // Many seeds, hours of simulated air, or hundreds of processes.
      { test: { name: 'long', include: ['long/*.test.ts'], testTimeout: 400_000, hookTimeout: 60_000 } },
      // These follow the real clock, slot by slot.
      {
        test: {
          name: 'live',
          include: ['live/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 60_000,
          fileParallelism: false,
        },
      },
    ],
  },
});

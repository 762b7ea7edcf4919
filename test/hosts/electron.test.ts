// Electron's binary is not needed here: the host runs against a stand-in for its API, with the real station behind it.
import { EventEmitter } from 'node:events';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join, matchesGlob } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { ROOT, dataFolder } from '../support/programs.ts';

test('electron-builder.yml fits its schema', () => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'node_modules/app-builder-lib/scheme.json'), 'utf8'));
  const validate = new Ajv({ strict: false }).compile(schema);
  const config = parse(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'));
  expect([validate(config), validate({ ...config, asarUnpak: [] })]).toEqual([true, false]);
});

test('a package holds every file and library that the built code asks for, where a thread can read it', () => {
  const config = parse(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'));
  const { dependencies, optionalDependencies, main, files } = JSON.parse(
    readFileSync(join(ROOT, 'package.json'), 'utf8'),
  );
  const found = (glob, pattern) =>
    globSync(glob, { cwd: ROOT }).flatMap((file) =>
      Array.from(readFileSync(join(ROOT, file), 'utf8').matchAll(pattern), (match) => match[1]),
    );
  const imported = new Set(
    found('dist/*.js', /(?:^import [^;(]*?|(?<![.\w])import\()"(?!\.|node:)((?:@[\w-]+\/)?[\w-]+)[^"]*"/gm),
  );
  // The Node that the launcher finds, the sound library that is loaded by its path, and the host itself.
  const unimported = ['node', 'naudiodon'];
  expect([...imported, ...unimported].toSorted()).toEqual(
    [...Object.keys({ ...dependencies, ...optionalDependencies }), 'electron'].toSorted(),
  );
  const built = [
    main,
    ...found('src-main/**/*.ts', /(?:builtFile|ListenerThread)\(\s*'([^']+)'/g).map((name) => `dist/${name}`),
  ];
  expect(built.length).toBeGreaterThan(8);
  const misses = (paths, globs) =>
    paths.filter((path) => !existsSync(join(ROOT, path)) || !globs.some((glob) => matchesGlob(path, glob)));
  const included = config.files.filter((glob) => !glob.startsWith('!'));
  expect(misses([...built, config.icon, 'package.json'], included)).toEqual([]);
  expect(
    misses(
      [...built, 'package.json', ...[...imported].map((name) => `node_modules/${name}/package.json`)],
      config.asarUnpack,
    ),
  ).toEqual([]);
  expect(
    misses(
      [config.mac.entitlements, ...built],
      files.map((folder) => `${folder}/**`),
    ),
  ).toEqual([]);
});

test('the host opens a sandboxed window on the station, and closes the station before it quits', async () => {
  using folder = dataFolder();
  const opened = Promise.withResolvers();
  const exited = Promise.withResolvers();
  const app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: () => true,
    whenReady: async () => {},
    exit: exited.resolve,
  });
  class BrowserWindow extends EventEmitter {
    webContents = Object.assign(new EventEmitter(), {
      session: { setPermissionRequestHandler() {}, setPermissionCheckHandler() {} },
      setWindowOpenHandler() {},
    });
    constructor(options) {
      super();
      this.loadURL = (url) => opened.resolve({ url, options });
    }
  }
  const Menu = { setApplicationMenu() {}, buildFromTemplate() {} };
  const dialog = { showErrorBox: (_title, text) => opened.reject(new Error(text)) };
  vi.doMock('electron', () => ({
    app,
    BrowserWindow,
    Menu,
    dialog,
    powerMonitor: new EventEmitter(),
    powerSaveBlocker: { start() {} },
  }));
  vi.doMock('../../src-main/station/ways-out.ts', () => ({ closeOnEveryWayOut() {} }));
  process.argv.push(`--data-dir=${folder.path}`);
  await import('../../src-main/electron/main.ts');

  const { url, options } = await opened.promise;
  expect(options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect((await fetch(url)).status).toBe(200);
  app.emit('will-quit', { preventDefault() {} });
  expect(await exited.promise).toBe(0);
  await expect(fetch(url)).rejects.toThrow(/fetch failed/);
});

// The desktop host: the same station and page as `sparks serve`, in a sandboxed window.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { app, BrowserWindow, dialog, Menu, powerMonitor, powerSaveBlocker, systemPreferences } from 'electron';
import { serveStation, type RunningStation } from '../server/server.ts';
import { closeOnEveryWayOut } from '../station/ways-out.ts';
import { DEFAULT_DATA_DIR } from '../store/database.ts';
import { explain } from '../store/failures.ts';

function openWindow({ url, station }: RunningStation): void {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 720,
    minHeight: 560,
    backgroundColor: '#0d1219',
    icon: join(import.meta.dirname, '../assets/icon.png'),
    // The spelling checker would fetch dictionaries from the internet, at a ship's rates.
    webPreferences: {
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.session.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));
  webContents.session.setPermissionCheckHandler(() => false);
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.url !== url && event.preventDefault());
  webContents.on('will-attach-webview', (event) => event.preventDefault());
  webContents.on('render-process-gone', () => webContents.reload());
  window.on('unresponsive', () => station.halt('the window has stopped answering'));
  app.on('second-instance', () => window.show());
  void window.loadURL(url);
}

async function run(): Promise<void> {
  const { values } = parseArgs({
    options: { 'data-dir': { type: 'string' }, practice: { type: 'boolean' } },
    strict: false,
  });
  const dataDir = typeof values['data-dir'] === 'string' ? values['data-dir'] : DEFAULT_DATA_DIR;
  await app.whenReady();
  // The sound card's processes cannot ask for themselves. Without it they would hear silence.
  if (process.platform === 'darwin') void systemPreferences.askForMediaAccess('microphone');
  const running = await serveStation({ dataDir, isPractice: values.practice === true, host: '127.0.0.1', port: 0 });
  closeOnEveryWayOut(running.close, (code) => app.exit(code));
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void running.close().finally(() => app.exit(0));
  });
  powerMonitor.on('suspend', () => running.station.halt('the computer is going to sleep'));
  powerSaveBlocker.start('prevent-app-suspension');
  const first = process.platform === 'darwin' ? 'appMenu' : 'fileMenu';
  Menu.setApplicationMenu(Menu.buildFromTemplate([{ role: first }, { role: 'editMenu' }, { role: 'viewMenu' }]));
  openWindow(running);
}

if (app.requestSingleInstanceLock()) {
  // Not awaited: Electron becomes ready only after this module has finished loading.
  run().catch((error: unknown) => {
    dialog.showErrorBox('Sparks cannot start', explain(error));
    app.exit(1);
  });
} else app.quit();

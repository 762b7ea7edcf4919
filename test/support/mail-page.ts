// The Mail screen in Chromium, on a station whose mailroom a test has filled.
import { composeMail } from '../../src-main/mail/message/compose.ts';
import { Mailroom } from '../../src-main/mail/on-board/mailroom.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { openPage } from './browser.ts';
import { connect } from './client.ts';
import { dataFolder, serve } from './programs.ts';

export const MASTER = { name: '', address: 'master@ship.local' };

/** `mail` is a whole message, or the parts of one. */
export async function deliver(room, mail) {
  const raw =
    typeof mail === 'string' ? Buffer.from(mail) : await composeMail({ to: [MASTER], dateMs: Date.now(), ...mail });
  (await room.receive({ from: '', to: [MASTER.address], raw }, false, raw.length))();
}

/** For `await using`. */
export async function openMail(settings = {}, fill = async (_room) => {}) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(dataFolder({ myCall: 'K1ABC', myGrid: 'FN42', isGuideDone: true, ...settings }));
  const database = openDatabase(folder.path);
  await fill(new Mailroom(database));
  database.close();
  const server = stack.use(await serve(['--data-dir', folder.path, '--seed', 1]));
  // Decoding the band would cost more than all the rest.
  using client = await connect(server.url);
  await client.do('monitor', { isOn: false });
  const { page, errors } = stack.use(await openPage(`${server.url}#mail`));
  return Object.assign(stack, {
    page,
    errors,
    server,
    press: (name) => page.getByRole('button', { name, exact: typeof name === 'string' }).click(),
    box: (label) => page.getByLabel(label, { exact: true }),
    goTo: (place) => page.getByRole('navigation', { name: 'Folders' }).getByRole('button', { name: place }).click(),
  });
}

/** A sunset as a PNG file, in base64. */
export function drawPicture(page, width, height) {
  return page.evaluate(
    (size) => {
      const canvas = Object.assign(document.createElement('canvas'), size);
      const pen = canvas.getContext('2d');
      const sky = pen.createLinearGradient(0, 0, 0, size.height);
      const colours = [
        [0, '#1d3b6e'],
        [0.45, '#d9776a'],
        [0.64, '#ffd08a'],
        [0.65, '#29507a'],
        [1, '#0c1f38'],
      ];
      for (const [stop, colour] of colours) sky.addColorStop(stop, colour);
      pen.fillStyle = sky;
      pen.fillRect(0, 0, size.width, size.height);
      pen.fillStyle = '#fff3cf';
      pen.arc(0.62 * size.width, 0.645 * size.height, 0.09 * size.height, Math.PI, 0);
      pen.fill();
      return canvas.toDataURL().split(',')[1];
    },
    { width, height },
  );
}

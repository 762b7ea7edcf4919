// Two station processes whose sound cards are joined through a private PulseAudio.
import { connect } from './client.ts';
import { dataFolder, serve } from './programs.ts';
import { pulseEnvironment, startPulse } from './pulse-audio.ts';

async function open(stack, env, settings) {
  const folder = stack.use(dataFolder(settings));
  const { url } = stack.use(await serve(['--data-dir', folder.path], { env }));
  const client = stack.use(await connect(url));
  const route = (query) => `${url.replace('/?', '/api/link-file?')}&${query}`;
  return Object.assign(client, {
    sendFile: (name, body) => fetch(route(`name=${name}`), { method: 'POST', body }),
    /** Null until one has come whole. */
    async receivedFile() {
      const entries = await client.do('readLink', { id: client.state.link.linkId });
      const entry = entries.find(({ direction, kind, status }) => `${direction} ${kind} ${status}` === 'rx file done');
      return entry ? Buffer.from(await (await fetch(route(`id=${entry.id}`))).arrayBuffer()) : null;
    },
  });
}

export async function cabledStations(settings) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(dataFolder());
  const env = pulseEnvironment(folder);
  stack.use(await startPulse(folder));
  const both = { service: 'maritime', dialHz: 8_310_000, ...settings };
  const ship = await open(stack, env, {
    ...both,
    myCall: 'K1ABC',
    mySelcal: '235012345',
    inputDevice: 'a_in',
    outputDevice: 'b_out',
  });
  const coast = await open(stack, env, {
    ...both,
    myCall: 'W9XYZ',
    mySelcal: '002320001',
    inputDevice: 'b_in',
    outputDevice: 'a_out',
  });
  return Object.assign(stack, { ship, coast, env });
}

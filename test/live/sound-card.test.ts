// naudiodon on a private PulseAudio.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { formatWav } from '../../src-main/audio/wav.ts';
import { connect } from '../support/client.ts';
import { lacks, run, dataFolder, serve, start } from '../support/programs.ts';
import { pulseEnvironment, startPulse } from '../support/pulse-audio.ts';

const poll = (read, timeout = 15_000) => expect.poll(read, { timeout, interval: 50 });
const levelOf = (client) => client.events.findLast(({ type }) => type === 'pulse')?.pulse.levelDb;

async function openCard(settings) {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(dataFolder());
  const env = pulseEnvironment(folder);
  const pulse = stack.use(await startPulse(folder, 2));
  const server = stack.use(await serve(['--data-dir', folder.path], { env }));
  const client = stack.use(await connect(server.url));
  await client.do('changeSettings', {
    settings: { myCall: 'K1ABC', inputDevice: 'a_in', outputDevice: 'a_out', ...settings },
  });
  const players = () => run('pactl', ['list', 'short', 'sink-inputs'], { env }).split('\n').filter(Boolean);
  return Object.assign(stack, { folder, env, pulse, server, client, players });
}

describe.skipIf(lacks('pulseaudio', 'pactl', 'paplay'))('the sound card', () => {
  test('is chosen by name; drive and channels reach the cable', async () => {
    await using card = await openCard({ outputChannel: 'right', inputChannel: 'right', driveDb: -20 });
    const { client } = card;
    expect(await client.do('listDevices')).toMatchObject({
      inputs: expect.arrayContaining(['a_in']),
      outputs: expect.arrayContaining(['b_out']),
    });
    await poll(() => client.state.refusal).toBeNull();
    await client.do('tune', { isOn: true });
    // A sine's power is 3 dB below its peak.
    await poll(() => levelOf(client)).toBe(-23);
    await client.do('changeSettings', { settings: { driveDb: 0 } });
    await poll(() => levelOf(client)).toBe(-3);

    await client.do('changeSettings', { settings: { inputChannel: 'left' } });
    await poll(() => client.state.refusal).toBeNull();
    await client.do('tune', { isOn: true });
    await sleep(2000);
    expect([client.state.sending.kind, levelOf(client)]).toEqual(['tune', -100]);
  });

  test('that is absent is reported, and no other is used in its place', async () => {
    await using card = await openCard({ outputDevice: 'USB Audio CODEC' });
    await poll(() => card.client.state.refusal).toMatch(/"USB Audio CODEC" is lost: it is not connected/);
    await expect(card.client.do('tune', { isOn: true })).rejects.toThrow(/USB Audio CODEC/);
    expect(card.players()).toEqual([]);
  });

  test('that is lost is noticed within 3 s, stops the transmission, and is opened again when it returns', async () => {
    await using card = await openCard({});
    const { client, folder, env } = card;
    await poll(() => client.state.refusal).toBeNull();
    await client.do('tune', { isOn: true });
    await poll(() => levelOf(client)).toBe(-15);
    card.pulse.kill();
    await poll(() => client.state, 3000).toMatchObject({ sending: null, refusal: expect.stringMatching(/is lost/) });

    await card.pulse.exited;
    card.use(await startPulse(folder, 2));
    await poll(() => client.state).toMatchObject({ sending: null, refusal: null, problems: [] });
    writeFileSync(
      folder.file('tone.wav'),
      formatWav(
        Float32Array.from({ length: 60_000 }, (_, index) => 0.1 * Math.sin(index)),
        12_000,
      ),
    );
    card.use(start('paplay', ['-d', 'a', folder.file('tone.wav')], { env }));
    await poll(() => levelOf(client)).toBe(-23);
  });

  test('falls silent when the station is killed', async () => {
    await using card = await openCard({});
    await poll(() => card.client.state.refusal).toBeNull();
    await card.client.do('tune', { isOn: true });
    expect(card.players()).toHaveLength(1);
    card.server.kill('SIGKILL');
    await poll(card.players, 2000).toEqual([]);
  });
});

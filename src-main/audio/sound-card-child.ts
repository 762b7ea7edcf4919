// The entry of a sound card's child process. PortAudio hangs for good when a device goes away, so it runs here, where
// it can be killed.
import { messageOf } from '../../src-shared/errors.ts';
import type { CardJob, FromCard, ToCard } from './card-messages.ts';
import { capture, Playback } from './card-streams.ts';
import { deviceName, loadPortAudio } from './port-audio.ts';

let playback: Playback | undefined;

function send(message: FromCard): void {
  process.send?.(message);
}

function begin(job: CardJob): void {
  const portAudio = loadPortAudio();
  const devices = portAudio.getDevices();
  const inputs = devices.filter(({ maxInputChannels }) => maxInputChannels > 0);
  const outputs = devices.filter(({ maxOutputChannels }) => maxOutputChannels > 0);
  if (job.type === 'list') {
    send({ type: 'devices', inputs: inputs.map(deviceName), outputs: outputs.map(deviceName) });
    return;
  }
  // Given an unknown device, naudiodon would open the default one: the computer's speakers.
  const device = (job.type === 'capture' ? inputs : outputs).find((known) => deviceName(known) === job.device);
  if (device === undefined) throw new Error('it is not connected, or another program has it');
  if (job.type === 'capture') capture(portAudio, device, job, send);
  else playback = new Playback(portAudio, device, job, send);
}

process.on('message', (message: ToCard) => {
  try {
    if (message.type === 'play') playback?.play(message.samples, message.startMs);
    else if (message.type === 'silence') playback?.silence();
    else if (message.type === 'permit') playback?.permitUntil(message.untilMs);
    else if (message.type !== 'gain') begin(message);
    else if (playback !== undefined) playback.gain = message.gain;
  } catch (error) {
    send({ type: 'failed', reason: messageOf(error) });
  }
});

// With the station gone, audio would key a VOX radio that nobody watches; and `exit` does not return while PortAudio runs.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

// A station that tunes on a recording serial port, prints each change of the key, and fails as it is told to.
import { Station } from '../../src-main/station/station.ts';
import { closeOnEveryWayOut } from '../../src-main/station/ways-out.ts';
import { FakeCard, FakeSerial } from './devices.ts';

const serial = new FakeSerial();
const station = new Station({ dataDir: process.argv[2], soundCard: () => new FakeCard(), serialPort: serial.open });
closeOnEveryWayOut(
  () => station.close(),
  (code) => process.exit(code),
);
process.on('exit', () => console.log(serial.isKeyed ? 'left keyed' : 'left unkeyed'));
process.stdin.on('data', (line) => {
  if (String(line) === 'throw') throw new Error('a bug');
  void Promise.reject(new Error('a bug'));
});

const settings = JSON.parse(process.argv[3] ?? 'null') ?? { inputDevice: 'in', ptt: 'rts', pttPort: '/dev/radio' };
await station.execute({ type: 'changeSettings', settings });
while (station.state.refusal !== null) await new Promise((resolve) => setTimeout(resolve, 20));
await station.execute({ type: 'tune', isOn: true });
setTimeout(() => console.log(serial.isKeyed ? 'keyed' : 'not keyed'), 100);

// A private PulseAudio with two cables, `a` and `b`, that PortAudio sees as the devices `a_in`, `a_out`, `b_in`, `b_out`.
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { start } from './programs.ts';

function alsaDevice(name, device) {
  return `pcm.${name} { type pulse; device "${device}"; hint.description "${name}" }\n`;
}

export function pulseEnvironment(folder) {
  writeFileSync(
    folder.file('.asoundrc'),
    ['a', 'b']
      .map((cable) => alsaDevice(`${cable}_in`, `${cable}.monitor`) + alsaDevice(`${cable}_out`, cable))
      .join(''),
  );
  const home = {
    HOME: folder.path,
    XDG_RUNTIME_DIR: folder.path,
    XDG_CONFIG_HOME: folder.file('.config'),
    XDG_DATA_HOME: folder.file('.local/share'),
  };
  // Without its own address, D-Bus would be the desktop's.
  return {
    ...process.env,
    ...home,
    PULSE_SERVER: `unix:${folder.file('pulse.sock')}`,
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${folder.file('no-bus')}`,
  };
}

export async function startPulse(folder, channels = 1) {
  const modules = [
    ...['a', 'b'].map((name) => `module-null-sink sink_name=${name} rate=48000 channels=${channels} norewinds=1`),
    `module-native-protocol-unix auth-anonymous=1 socket=${folder.file('pulse.sock')}`,
  ];
  const flags = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm=yes'];
  const pulse = start('pulseaudio', [...flags, ...modules.flatMap((module) => ['-L', module])], {
    env: pulseEnvironment(folder),
  });
  while (!existsSync(folder.file('pulse.sock'))) await sleep(50);
  return pulse;
}

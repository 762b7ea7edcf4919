import type { Problem } from '../../src-shared/station-state.ts';
import type { ClockWatch } from './clock-watch.ts';
import type { Hardware } from './hardware.ts';

/** Everything that is wrong now, the gravest first. */
export function listProblems(
  { source, audio, radio, guard }: Hardware,
  unsaved: (Problem | null)[],
  clockWatch: ClockWatch,
  others: (string | null)[],
): Problem[] {
  const devices =
    source === 'air' ? [audio.inputProblem, audio.outputProblem, radio.rig.problem, radio.ptt.problem] : [];
  const warnings = [...[...new Set(devices)].map((text) => text && `Cannot transmit: ${text}.`), ...others];
  const problems: (Problem | null)[] = [
    guard.alarm === null ? null : { level: 'alarm', text: guard.alarm },
    ...unsaved,
    ...warnings.map((text): Problem | null => (text === null ? null : { level: 'warning', text })),
    clockWatch.warning === null ? null : { level: 'warning', text: clockWatch.warning, remedy: 'correctClock' },
  ];
  return problems.filter((problem) => problem !== null);
}

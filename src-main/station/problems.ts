import type { Problem } from '../../src-shared/station-state.ts';
import type { ClockWatch } from './clock-watch.ts';
import type { Hardware } from './hardware.ts';

export const warningOf = (text: string | null): Problem | null => (text === null ? null : { level: 'warning', text });

/** Everything that is wrong now, the gravest first. */
export function listProblems(
  { source, audio, radio, guard }: Hardware,
  others: (Problem | null)[],
  clockWatch: ClockWatch,
): Problem[] {
  const devices =
    source === 'air' ? [audio.inputProblem, audio.outputProblem, radio.rig.problem, radio.ptt.problem] : [];
  const problems: (Problem | null)[] = [
    guard.alarm === null ? null : { level: 'alarm', text: guard.alarm },
    ...[...new Set(devices)].map((text) => warningOf(text && `Cannot transmit: ${text}.`)),
    ...others,
    clockWatch.warning === null ? null : { level: 'warning', text: clockWatch.warning, remedy: 'correctClock' },
  ];
  return (['alarm', 'warning'] as const).flatMap((level) =>
    problems.filter((problem): problem is Problem => problem?.level === level),
  );
}

// The special operating activities.

export const ACTIVITIES = ['none', 'na-vhf', 'eu-vhf', 'field-day', 'roundup', 'ww-digi', 'hound'] as const;
export type SpecialActivity = (typeof ACTIVITIES)[number];

export interface Contest {
  title: string;
  /** Its CONTEST_ID, unless the operator gives another. */
  name: string;
  /** The word after CQ. */
  cq: string;
  /** What an exchange of this contest looks like. */
  form: RegExp;
}

const GRID = /^[A-R]{2}\d\d$/;

export const CONTESTS: Partial<Record<SpecialActivity, Contest>> = {
  'na-vhf': { title: 'NA VHF', name: 'ARRL-VHF-JUN', cq: 'TEST', form: GRID },
  'eu-vhf': { title: 'EU VHF', name: 'EU-VHF', cq: 'TEST', form: /^5\d{5} \w{6}$/ },
  'field-day': { title: 'ARRL Field Day', name: 'ARRL-FIELD-DAY', cq: 'FD', form: /^\d+[A-F] \w+$/ },
  roundup: { title: 'RTTY Roundup', name: 'ARRL-RTTY', cq: 'RU', form: /^5\d9 \w+$/ },
  'ww-digi': { title: 'WW Digi', name: 'WW-DIGI', cq: 'WW', form: GRID },
};

export function activityTitle(activity: SpecialActivity): string {
  return CONTESTS[activity]?.title ?? (activity === 'hound' ? 'DXpedition: Hound' : 'None');
}

/** Empty outside a contest. */
export function contestNameOf({ activity, contestName }: { activity: SpecialActivity; contestName: string }): string {
  const contest = CONTESTS[activity];
  return contest === undefined ? '' : contestName || contest.name;
}

/** A Fox transmits below this, and Hounds call above it. */
export const HOUND_LOWEST_HZ = 1000;

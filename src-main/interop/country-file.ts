// cty.dat, the Country Files by AD1C: from a call to its DXCC entity, continent and zones.
import { InputError } from '../../src-shared/errors.ts';
import type { Whereabouts } from '../../src-shared/station-state.ts';

const ENTITY = /^([^:]+):\s*(\d+):\s*(\d+):\s*([A-Z]{2}):\s*([-\d.]+):\s*([-\d.]+):\s*[-\d.]+:\s*(\S+):([^]*)$/;
/** Suffixes that say how a station operates, and not where. */
const NOT_A_PLACE = /^(?:\d|[AMPQR]|QRP|FD|FF|LH|LT|LGT)$/;

function withOverrides(entity: Whereabouts, alias: string): Whereabouts {
  if (!/[([<{]/.test(alias)) return entity;
  const [, latitude, west] = /<([-\d.]+)\/([-\d.]+)>/.exec(alias) ?? [];
  return {
    country: entity.country,
    continent: /\{(\w+)\}/.exec(alias)?.[1] ?? entity.continent,
    cqZone: Number(/\((\d+)\)/.exec(alias)?.[1] ?? entity.cqZone),
    ituZone: Number(/\[(\d+)\]/.exec(alias)?.[1] ?? entity.ituZone),
    latitudeDeg: Number(latitude ?? entity.latitudeDeg),
    longitudeDeg: west === undefined ? entity.longitudeDeg : -Number(west),
  };
}

/** The part of a call that says where it is: the shorter side of a slash, or the left one. */
function placePart(call: string): string {
  const parts = call.split('/').filter((part, index) => part !== '' && (index === 0 || !NOT_A_PLACE.test(part)));
  return parts.reduce((best, part) => (part.length < best.length ? part : best), parts[0] ?? '');
}

function match(aliases: ReadonlyMap<string, Whereabouts>, call: string): Whereabouts | undefined {
  const exact = aliases.get(`=${call}`);
  if (exact !== undefined || /\/[MA]M$/.test(call)) return exact;
  const part = placePart(call);
  // KG4 is Guantanamo Bay only with a suffix of two letters.
  const longest = /^KG4(?:[A-Z]|[A-Z]{3})$/.test(part) ? 2 : part.length;
  let found = aliases.get(`=${part}`);
  for (let length = longest; length > 0 && found === undefined; length--) found = aliases.get(part.slice(0, length));
  return found;
}

export class CountryFile {
  readonly entityCount: number = 0;
  /** Its date, as `YYYYMMDD`, or empty. */
  readonly edition: string;
  private readonly dxcc = new Map<string, Whereabouts>();
  /** With the few places that count for WAE only, which have zones and continents of their own. */
  private readonly all = new Map<string, Whereabouts>();

  constructor(text: string) {
    this.edition = /=VER(\d{8})/.exec(text)?.[1] ?? '';
    for (const [index, entry] of text
      .split(';')
      .map((each) => each.trim())
      .filter((each) => /\w/.test(each))
      .entries()) {
      const [, name, cqZone, ituZone, continent = '', latitude, west, prefix = '', aliases = ''] =
        ENTITY.exec(entry) ?? [];
      if (name === undefined) throw new InputError(`entry ${index + 1} is not in the form of cty.dat`);
      const place = {
        cqZone: Number(cqZone),
        ituZone: Number(ituZone),
        latitudeDeg: Number(latitude),
        longitudeDeg: -Number(west),
      };
      const entity = { country: name.trim().replaceAll(/\s+/g, ' '), continent, ...place };
      const isDxcc = !prefix.startsWith('*');
      if (isDxcc) this.entityCount++;
      for (const alias of aliases
        .split(',')
        .map((each) => each.trim())
        .filter(Boolean)) {
        const key = /^=?[A-Z0-9/-]+(?=$|[([<{~])/.exec(alias)?.[0];
        if (key === undefined) throw new InputError(`${entity.country} has "${alias}" for a prefix`);
        const whereabouts = withOverrides(entity, alias);
        if (isDxcc) this.dxcc.set(key, whereabouts);
        if (!isDxcc || !this.all.has(key)) this.all.set(key, whereabouts);
      }
    }
    if (this.entityCount === 0) throw new InputError('it holds no countries');
  }

  /** Null at sea or in the air, for an MMSI, and for a prefix that nobody has. */
  lookUp(call: string): Whereabouts | null {
    const place = /^\d+$/.test(call) ? undefined : match(this.all, call);
    return place === undefined ? null : { ...place, country: match(this.dxcc, call)?.country ?? place.country };
  }
}

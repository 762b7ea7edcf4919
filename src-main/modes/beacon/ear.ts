// Listens for coast stations' beacons, cheaply enough to be always on.
import { Baseband } from '../../dsp/baseband.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { bytesOf, crcSyndrome } from '../link/bytes.ts';
import { FrameCheck } from '../link/frame-check.ts';
import { BAND, BIT_SAMPLES, clearest, findSync, measureSnrDb, readOdds, type Place } from './demodulator.ts';
import { ENTRY_BITS, HEADER_BITS, SYNC, unpackHeader, unpackName, type Beacon } from './protocol.ts';

export interface HeardBeacon extends Beacon {
  /** In 3 kHz. */
  snrDb: number;
  /** Ships on the list whose names were lost. While there are any, a ship that is not named may still have mail. */
  missedCount: number;
}

interface Reading {
  beacon: HeardBeacon;
  next: Place;
  entriesLeft: number;
}

const SEARCH_SAMPLES = 10 * BIT_SAMPLES;
const HEADERS_SAMPLES = 2 * HEADER_BITS * BIT_SAMPLES;
const ENTRY_SAMPLES = ENTRY_BITS * BIT_SAMPLES;
/** The most that the odds of a wrong name may be. */
const RISK = 1e-5;
const CHECK = new FrameCheck((bits) => crcSyndrome(bytesOf(bits)));

const shifted = (place: Place, samples: number): Place => ({ ...place, start: place.start + samples });

export class BeaconEar {
  private readonly band = new Baseband(BAND);
  private searched = 0;
  private reading: Reading | null = null;

  /** The beacons that have ended, each a fifth of a second or less after its last bit. */
  hear(samples: Float32Array): HeardBeacon[] {
    const heard: HeardBeacon[] = [];
    for (let at = 0; at < samples.length; at += SAMPLE_RATE_HZ) {
      this.band.push(samples.subarray(at, at + SAMPLE_RATE_HZ));
      while (this.band.length >= this.wanted()) {
        if (this.reading === null) this.search();
        else this.readEntry(this.reading);
        if (this.reading?.entriesLeft !== 0) continue;
        heard.push(this.reading.beacon);
        this.searched = this.reading.next.start;
        this.reading = null;
      }
    }
    return heard;
  }

  /** How far the baseband must reach for the next step. */
  private wanted(): number {
    if (this.reading !== null) return this.reading.next.start + ENTRY_SAMPLES + BIT_SAMPLES;
    return this.searched + SEARCH_SAMPLES + (SYNC.length + 1) * BIT_SAMPLES + HEADERS_SAMPLES;
  }

  private search(): void {
    const found = findSync(this.band, this.searched, SEARCH_SAMPLES);
    this.searched += SEARCH_SAMPLES;
    if (found === null) return;
    const place = this.tune(found);
    const first = readOdds(this.band, place, HEADER_BITS);
    const second = readOdds(this.band, shifted(place, HEADERS_SAMPLES / 2), HEADER_BITS);
    const both = first.map((odds, bit) => odds + second[bit]!);
    const bits = CHECK.read(both, RISK) ?? CHECK.read(first, RISK) ?? CHECK.read(second, RISK);
    const header = bits && unpackHeader(bits);
    if (bits === null || header === null) return;
    const { call, isFree, trafficCount } = header;
    const snrDb = measureSnrDb(this.band, place, [...bits, ...bits]);
    this.reading = {
      beacon: { call, isFree, trafficFor: [], snrDb, missedCount: 0 },
      next: shifted(place, HEADERS_SAMPLES),
      entriesLeft: trafficCount,
    };
  }

  /** The sync word may lie astride two searches, and the search knows the tuning only roughly. */
  private tune(found: Place): Place {
    const best = (places: Place[]): Place => clearest(this.band, places, 2 * HEADER_BITS);
    let place = best([0, -1, 1, -2, 2, -3, 3].map((samples) => shifted(found, samples)));
    for (const stepHz of [16, 8, 4, 2, 1]) {
      const { start, offsetHz } = place;
      place = best([0, -stepHz, stepHz].map((hz) => ({ start, offsetHz: offsetHz + hz })));
    }
    return place;
  }

  private readEntry(reading: Reading): void {
    // Two sound cards drift apart over a long list.
    const place = clearest(
      this.band,
      [0, -1, 1].map((samples) => shifted(reading.next, samples)),
      ENTRY_BITS,
    );
    const bits = CHECK.read(readOdds(this.band, place, ENTRY_BITS), RISK);
    const name = bits && unpackName(bits);
    if (name === null) reading.beacon.missedCount++;
    else reading.beacon.trafficFor.push(name);
    reading.next = shifted(name === null ? reading.next : place, ENTRY_SAMPLES);
    reading.entriesLeft--;
  }
}

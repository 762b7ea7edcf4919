// Asks the weather service for a forecast or a GRIB file, by mail.
import { LocateFixed, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatBytes } from '../../../src-shared/mail/mailbox.ts';
import {
  estimateGribBytes,
  MAX_FORECAST_HOURS,
  RESOLUTIONS_DEG,
  STEPS_HOURS,
  weatherRequestSchema,
  widthDegOf,
  wrapLongitude,
  type Area,
  type WeatherRequest,
} from '../../../src-shared/mail/weather.ts';
import { DraftInput, parseNumber } from '../../controls/DraftInput.tsx';
import { formatCount } from '../../controls/format.ts';
import { useSubmit } from '../../controls/forms.tsx';
import { Segments } from '../../controls/Segments.tsx';
import { Select } from '../../controls/Select.tsx';
import { toast, useSettings } from '../../station/store.ts';
import { useAirTime } from '../reading/Standing.tsx';
import { ask } from '../session.ts';
import type { LonLat } from './isobars.ts';
import { clampLatitude, SeaChart, useShip, type Chart } from './SeaChart.tsx';

const REACH_DEG = 7;
const MID_ATLANTIC: LonLat = [-35, 35];
const DAYS = [1, 2, 3, 4, 5, 7, 10, MAX_FORECAST_HOURS / 24].map(
  (days) => [24 * days, formatCount(days, 'day')] as const,
);
const EDGES = [
  ['north', 'North', 'NS'],
  ['south', 'South', 'NS'],
  ['west', 'West', 'EW'],
  ['east', 'East', 'EW'],
] as const;

const around = ([longitude, latitude]: LonLat): Area => ({
  north: clampLatitude(Math.round(latitude) + REACH_DEG),
  south: clampLatitude(Math.round(latitude) - REACH_DEG),
  west: wrapLongitude(Math.round(longitude) - REACH_DEG),
  east: wrapLongitude(Math.round(longitude) + REACH_DEG),
});

/** `40 S`, or `-40`. */
function parseEdge(text: string, [positive, negative]: string): number {
  const [, digits = '', side] = new RegExp(`^(.*?)°?\\s*([${positive}${negative}]?)$`).exec(text.trim().toUpperCase())!;
  return side === negative ? -parseNumber(digits) : parseNumber(digits);
}

function AreaBox({
  chart: { projection, pxPerDeg },
  request: { area, kind },
}: {
  chart: Chart;
  request: WeatherRequest;
}): ReactNode {
  const middle = area.west + widthDegOf(area) / 2;
  const yOf = (latitude: number): number => projection([middle, clampLatitude(latitude)])![1];
  const [x, width] = [projection([middle, 0])![0], widthDegOf(area) * pxPerDeg];
  return (
    <g className="area">
      <rect
        x={x - width / 2}
        y={yOf(area.north)}
        width={width}
        height={Math.max(0, yOf(area.south) - yOf(area.north))}
      />
      {kind === 'forecast' && <path d={`M${x - 9},${yOf((area.north + area.south) / 2)}h18m-9,-9v18`} />}
    </g>
  );
}

export function RequestForm(): ReactNode {
  const ship = useShip();
  const { weatherAddress } = useSettings();
  const [request, setRequest] = useState<WeatherRequest>({
    kind: 'grib',
    area: around(ship ?? MID_ATLANTIC),
    resolutionDeg: 1,
    hours: 72,
    stepHours: 12,
  });
  /** Rises when the area is set from outside the chart, which then opens on it anew. */
  const [jumps, setJumps] = useState(0);
  const { kind, area, resolutionDeg, hours, stepHours } = request;
  const edit = (change: Partial<WeatherRequest>): void => setRequest({ ...request, ...change });
  const problem = weatherRequestSchema.safeParse(request).error?.issues[0]?.message;
  const sizeBytes = estimateGribBytes(request);
  const airTime = useAirTime(sizeBytes);
  const { onSubmit, refusal } = useSubmit(async () => {
    await ask({ type: 'mailAskWeather', request });
    toast('good', 'The request is in the outbox. The answer will come to the inbox.');
  });

  function jumpTo(next: Area): void {
    edit({ area: next });
    if (next.north > next.south && next.west !== next.east) setJumps(jumps + 1);
  }

  return (
    <div className="weather-request">
      <SeaChart key={jumps} label="The area" area={area} fill={0.4} onBox={(box) => edit({ area: box })}>
        {(chart) => <AreaBox chart={chart} request={request} />}
      </SeaChart>
      <form className="fields" onSubmit={onSubmit}>
        <div className="wide">
          <Segments
            label="Kind"
            value={kind}
            choices={[
              ['grib', 'GRIB file'],
              ['forecast', 'Text forecast'],
            ]}
            onChange={(value) => edit({ kind: value })}
          />
        </div>
        <p className="wide quiet">
          Drag on the chart to choose the area{kind === 'forecast' && '. The forecast is for its middle'}.
        </p>
        {EDGES.map(([edge, label, sides]) => (
          <div key={edge} className="field">
            <span>{label}</span>
            <DraftInput
              className="mono"
              aria-label={label}
              value={`${Math.abs(area[edge])}° ${sides[area[edge] < 0 ? 1 : 0]}`}
              onCommit={async (text) => {
                const [degrees, most] = [parseEdge(text, sides), sides === 'NS' ? 90 : 180];
                if (Math.abs(degrees) > most) throw new Error(`That edge takes up to ${most}°`);
                jumpTo({ ...area, [edge]: degrees });
              }}
            />
          </div>
        ))}
        <button type="button" className="wide" disabled={ship === null} onClick={() => jumpTo(around(ship!))}>
          <LocateFixed /> Around the ship
        </button>
        <label className="field">
          <span>Ahead</span>
          <Select value={hours} choices={DAYS} onChange={(value) => edit({ hours: value })} />
        </label>
        <label className="field">
          <span>Every</span>
          <Select
            value={stepHours}
            choices={STEPS_HOURS.map((step) => [step, `${step} hours`])}
            onChange={(value) => edit({ stepHours: value })}
          />
        </label>
        {kind === 'grib' && (
          <label className="field">
            <span>Grid</span>
            <Select
              value={resolutionDeg}
              choices={RESOLUTIONS_DEG.map((step) => [step, `${step}°`])}
              onChange={(value) => edit({ resolutionDeg: value })}
            />
          </label>
        )}
        <output className={problem === undefined ? 'wide' : 'wide refusal'} aria-label="Size and air time">
          {problem ?? (kind === 'grib' && `Roughly ${formatBytes(sizeBytes)}, ${airTime}`)}
        </output>
        <button type="submit" className="wide primary" disabled={problem !== undefined}>
          <Send /> Send the request
        </button>
        <p className="wide quiet">
          It goes as a mail to {weatherAddress}. {refusal}
        </p>
      </form>
    </div>
  );
}

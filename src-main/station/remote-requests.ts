// What another program may ask over UDP. It gets the operator's commands, and so the guard's checks, but does not count
// as the operator for the watchdog.
import { InputError } from '../../src-shared/errors.ts';
import { FTX_MODES } from '../../src-shared/ftx.ts';
import { callSchema, gridSchema, settingsChangeSchema } from '../../src-shared/settings.ts';
import { slotTimeOf, type Request } from '../interop/wsjtx-messages.ts';
import type { StationParts } from './station-parts.ts';

function reply({ activity, desk }: StationParts, { time, offsetHz, text }: Extract<Request, { type: 'reply' }>): void {
  const line = activity.lines.findLast(
    (each) => each.direction === 'rx' && slotTimeOf(each) === time && each.offsetHz === offsetHz && each.text === text,
  );
  if (line === undefined) throw new InputError(`"${text}" is not in Band Activity`);
  desk.answer(line.id, true);
}

/** Values that are not valid are ignored, as the protocol says. */
async function configure(station: StationParts, request: Extract<Request, { type: 'configure' }>): Promise<void> {
  const mode = FTX_MODES.find((known) => known === request.mode);
  const { rxOffsetHz } = settingsChangeSchema.safeParse({ rxOffsetHz: request.rxOffsetHz }).data ?? {};
  await station.changeSettings({ ...(mode && { mode }), ...(rxOffsetHz && { rxOffsetHz }) });
  const { dxCall, dxGrid } = station.state.qso;
  const call = callSchema.safeParse(request.dxCall).data || dxCall;
  const grid = gridSchema.safeParse(request.dxGrid).data || (call === dxCall ? dxGrid : '');
  if (call !== dxCall || grid !== dxGrid) station.desk.operate({ type: 'setDx', call, grid }, true);
}

export async function carryOutRequest(station: StationParts, request: Request): Promise<void> {
  const { desk } = station;
  if (request.type === 'clear') station.activity.erase();
  else if (request.type === 'reply') reply(station, request);
  else if (request.type === 'configure') await configure(station, request);
  else if (request.type === 'halt') {
    if (!request.letsFinish) desk.unkey();
    if (!request.letsFinish) station.linkDesk.halt('another program halted it');
    desk.operate({ type: 'enableTx', isOn: false }, true);
  } else if (request.type === 'freeText') {
    if (request.text !== '' || !request.sends) desk.operate({ type: 'setText', step: 5, text: request.text }, true);
    if (request.sends) desk.operate({ type: 'selectStep', step: 5 }, true);
  } else if (request.type === 'location') {
    const myGrid = gridSchema.safeParse(request.grid).data;
    if (myGrid) await station.changeSettings({ myGrid }, 'until-exit');
  } else if (request.type === 'profile' && station.state.profiles.includes(request.name))
    await station.useProfile(request.name);
}

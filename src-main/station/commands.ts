// Which part of the station carries out each command of the API.
import type { Command } from '../../src-shared/api.ts';
import { Logbook } from '../store/logbook.ts';
import { listDevices } from './devices.ts';
import type { Station } from './station.ts';
import { pttTestSignal, tuneSignal } from './test-signals.ts';

export function carryOut(station: Station, command: Command): unknown {
  const { desk, settings } = station;
  const { guard } = station.hardware;
  switch (command.type) {
    case 'changeSettings':
      return station.changeSettings(command.settings);
    case 'listDevices':
      return listDevices();
    case 'monitor':
      return station.monitor(command.isOn);
    case 'erase':
      return station.activity.erase();
    case 'answer':
      return desk.answer(command.lineId);
    case 'halt':
      return desk.halt('the operator halted it');
    case 'tune':
      if (command.isOn) desk.halt('the operator tunes');
      if (command.isOn) return guard.send(tuneSignal(settings));
      return guard.current?.kind === 'tune' ? guard.halt() : undefined;
    case 'testPtt':
      desk.halt('the operator tests PTT');
      return guard.send(pttTestSignal(settings));
    case 'listQsos': {
      const logbook = new Logbook(station.database, command.logbook);
      return { total: logbook.count(), qsos: logbook.newestFirst(command.offset, command.limit) };
    }
    default:
      return desk.operate(command);
  }
}

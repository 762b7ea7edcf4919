// Which part of the station carries out each command of the API.
import { isAleCommand } from '../../src-shared/ale-desk.ts';
import type { Command } from '../../src-shared/api.ts';
import { isMailCommand } from '../../src-shared/mail/commands.ts';
import type { LogbookName, Progress } from '../../src-shared/qso.ts';
import { isSttCommand } from '../../src-shared/stt-desk.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { isWatchCommand } from '../../src-shared/watch.ts';
import { listLinks, readEntries } from '../store/links.ts';
import { activityByHour, searchHistory } from '../store/message-history.ts';
import { inSlices } from '../store/slices.ts';
import { listDevices } from './devices.ts';
import type { LogDesk } from './log/log-desk.ts';
import { carryOutForMail } from './mail/mail-commands.ts';
import type { StationParts } from './station-parts.ts';
import { pttTestSignal, tuneSignal } from './test-signals.ts';
import { describeWsjtx, importWsjtx } from './wsjtx-import.ts';

async function correctClock(station: StationParts): Promise<{ changeMs: number }> {
  const changeMs = -Math.round(await station.desk.clockErrorMs());
  // Whole minutes make no difference to the slots, and the correction has to stay within its range.
  await station.changeSettings({ clockCorrectionMs: (station.settings.clockCorrectionMs + changeMs) % 60_000 });
  return { changeMs };
}

async function readProgress({ logs }: LogDesk, logbook: LogbookName): Promise<Progress> {
  const log = logs[logbook];
  // A count gives up when a later one begins.
  for (let awaited; awaited !== log.counted;) await (awaited = log.counted);
  return log.worked!.progress();
}

export function carryOut(station: StationParts, command: Command): unknown {
  const { desk, linkDesk, logDesk, settings, database } = station;
  const { guard } = station.hardware;
  if (isMailCommand(command)) return carryOutForMail(station.mailDesk, command);
  if (isAleCommand(command)) return station.aleDesk.carryOut(command);
  if (isSttCommand(command)) return station.sttDesk.carryOut(command);
  if (isWatchCommand(command)) return station.watchDesk.carryOut(command);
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
      return station.halt('the operator halted it');
    case 'tune':
      if (command.isOn) station.halt('the operator tunes');
      if (command.isOn) return guard.send(tuneSignal(settings, guard.shiftFor(settings.txOffsetHz)));
      return guard.current?.kind === 'tune' ? guard.halt() : undefined;
    case 'testPtt':
      station.halt('the operator tests PTT');
      return guard.send(pttTestSignal(settings, guard.shiftFor(settings.txOffsetHz)));
    case 'findClearFrequency':
      return desk.moveToClearFrequency();
    case 'correctClock':
      return correctClock(station);

    case 'linkListen':
      if (command.isOn) station.aleDesk.checkIsOff();
      return linkDesk.listen(command.isOn);
    case 'linkMonitor':
      if (command.isOn) station.aleDesk.checkIsOff();
      return linkDesk.overhear(command.isOn);
    case 'readOverheard':
      return linkDesk.monitor.texts;
    case 'linkCall':
      station.aleDesk.checkIsOff();
      return linkDesk.call(command.to, command.isForced === true);
    case 'linkSay':
      return linkDesk.conversation.say(command.text);
    case 'linkCancelFile':
      return linkDesk.conversation.cancelFile();
    case 'linkHandOver':
      return linkDesk.conversation.stream.handOver();
    case 'linkTakeOver':
      return linkDesk.conversation.stream.takeOver();
    case 'linkEnd':
      return linkDesk.end();
    case 'listLinks':
      return listLinks(database, command.limit);
    case 'readLink':
      return readEntries(database, command.id);

    case 'listQsos':
      return logDesk.logs[command.logbook].list(command.query ?? {}, command.offset, command.limit);
    case 'listQsoIds':
      return logDesk.logs[command.logbook].logbook.search(command.query ?? {});
    case 'readQso':
      return logDesk.fields(command.logbook, command.id);
    case 'saveQso':
      return logDesk.save(command.logbook, command.id, command.fields);
    case 'deleteQsos':
      return logDesk.remove(command.logbook, command.ids);
    case 'undoDelete':
      return logDesk.undoRemoval(command.logbook);
    case 'readProgress':
      return readProgress(logDesk, command.logbook);
    case 'searchHistory':
      return inSlices(searchHistory(database, command.text, command.limit, command.beforeId));
    case 'readActivity':
      return activityByHour(database, station.hardware.source, station.clock.nowMs() - command.days * DAY_MS);

    case 'findWsjtx':
      return describeWsjtx();
    case 'importWsjtx':
      return importWsjtx(logDesk, (change) => station.changeSettings(change));
    case 'useProfile':
      return station.useProfile(command.name);
    case 'deleteProfile':
      return station.settingsKeeper.deleteProfile(command.name);
    default:
      return desk.operate(command);
  }
}

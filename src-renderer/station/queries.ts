import { useEffect, useState } from 'react';
import type { Command, ResultOf } from '../../src-shared/api.ts';
import type { LogbookName } from '../../src-shared/qso.ts';
import { logbookFor } from '../../src-shared/station-state.ts';
import { request, showError } from './connection.ts';
import { usePage, useStation } from './store.ts';

/** The answer to a command, asked again when the command, the log or `version` changes. The last one stands meanwhile. */
export function useAnswer<C extends Command>(command: C, version = ''): ResultOf<C> | undefined {
  const [answer, setAnswer] = useState<{ result: ResultOf<C> }>();
  const logVersion = usePage((page) => page.logVersion);
  const json = JSON.stringify(command);
  useEffect(() => {
    let isWanted = true;
    request<C>(JSON.parse(json)).then((result) => isWanted && setAnswer({ result }), showError);
    return (): void => void (isWanted = false);
  }, [json, logVersion, version]);
  return answer?.result;
}

/** The logbook that contacts go to now. */
export function useCurrentLogbook(): LogbookName {
  return useStation(({ state }) => logbookFor(state.source));
}

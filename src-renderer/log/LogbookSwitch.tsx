import type { ReactNode } from 'react';
import type { LogbookName } from '../../src-shared/qso.ts';
import { Segments } from '../controls/Segments.tsx';

export function LogbookSwitch(props: { value: LogbookName; onChange: (name: LogbookName) => void }): ReactNode {
  return (
    <Segments
      label="Logbook"
      choices={[
        ['real', 'Log'],
        ['practice', 'Practice log'],
      ]}
      {...props}
    />
  );
}

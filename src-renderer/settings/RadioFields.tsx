import type { ReactNode } from 'react';
import type { Settings } from '../../src-shared/settings.ts';
import { change } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';
import { ChoiceField, TextField } from './fields.tsx';
import type { DeviceList } from './sections.tsx';

const PORT_HINT = '/dev/ttyUSB0 or COM3';
const BAUDS = [0, 1200, 4800, 9600, 19_200, 38_400, 57_600, 115_200].map(
  (baud) => [baud, baud === 0 ? "The model's own" : String(baud)] as const,
);

const canKey = (driver: Settings['rigDriver']): boolean => driver === 'hamlib' || driver === 'icom-marine';

function TbusFields(): ReactNode {
  return (
    <details className="wide">
      <summary>T-BUS data word</summary>
      <p className="quiet">
        Its form is not published, and no real radio has been tried. Check the radio's own display before you transmit.
      </p>
      <div className="fields">
        <ChoiceField
          setting="tbusCoding"
          label="Coding"
          choices={[
            ['bcd', '8 BCD digits'],
            ['binary', '32-bit binary'],
          ]}
        />
        <ChoiceField
          setting="tbusUnitHz"
          label="Unit"
          choices={[
            [1, '1 Hz'],
            [10, '10 Hz'],
            [100, '100 Hz'],
          ]}
        />
        <ChoiceField
          setting="tbusOrder"
          label="Byte order"
          choices={[
            ['most-first', 'Most significant first'],
            ['least-first', 'Least significant first'],
          ]}
        />
      </div>
    </details>
  );
}

function HamlibFields({ devices }: Pick<DeviceList, 'devices'>): ReactNode {
  const { hamlibModel } = useSettings();
  const models = (devices?.hamlibModels ?? [])
    .map(({ model, name }) => [model, name] as const)
    .toSorted((a, b) => a[1].localeCompare(b[1]));
  const unlisted =
    models.some(([model]) => model === hamlibModel) || hamlibModel === 0
      ? []
      : [[hamlibModel, `Model ${hamlibModel}`] as const];
  const hint = devices?.hamlibModels.length === 0 ? 'Install Hamlib to choose a model' : undefined;
  return (
    <>
      <ChoiceField
        setting="hamlibModel"
        label="Model"
        hint={hint}
        choices={[[0, 'A rigctld that is running'], ...unlisted, ...models]}
      />
      {hamlibModel === 0 ? (
        <TextField setting="hamlibAddress" label="Its address" />
      ) : (
        <ChoiceField setting="hamlibBaud" label="Baud rate" choices={BAUDS} />
      )}
      <ChoiceField
        setting="hamlibMode"
        label="Radio's mode"
        choices={[
          ['USB', 'USB'],
          ['PKTUSB', 'Data (PKTUSB)'],
        ]}
      />
    </>
  );
}

export function RadioFields({ devices }: DeviceList): ReactNode {
  const { rigDriver, ptt, hamlibModel } = useSettings();
  const ports = devices?.serialPorts ?? [];
  const hasPort = rigDriver !== 'none' && (rigDriver !== 'hamlib' || hamlibModel !== 0);
  const byCommand = canKey(rigDriver) ? [['command', 'By command (CAT)'] as const] : [];
  return (
    <>
      <ChoiceField
        setting="rigDriver"
        label="Radio control"
        choices={[
          ['none', 'None: I type the dial'],
          ['hamlib', 'Hamlib'],
          ['tbus', 'T-BUS'],
          ['icom-marine', 'Icom marine'],
        ]}
        onChange={(driver) =>
          change({ rigDriver: driver, ...(ptt === 'command' && !canKey(driver) && { ptt: 'vox' }) })
        }
      />
      {rigDriver === 'hamlib' && <HamlibFields devices={devices} />}
      {rigDriver === 'icom-marine' && (
        <ChoiceField
          setting="icomModel"
          label="Model"
          choices={[
            ['m700pro', 'IC-M700PRO'],
            ['m710', 'IC-M710'],
            ['m802', 'IC-M802'],
            ['m803', 'IC-M803'],
          ]}
        />
      )}
      {hasPort && <TextField setting="rigPort" label="Serial port" placeholder={PORT_HINT} suggestions={ports} />}
      {canKey(rigDriver) && (
        <ChoiceField
          setting="split"
          label="Split"
          choices={[
            ['none', 'None'],
            ['rig', "The radio's second dial"],
            ['dial', 'Shift the dial to send'],
          ]}
        />
      )}
      <ChoiceField setting="ptt" label="PTT" choices={[['vox', 'VOX'], ['rts', 'RTS'], ['dtr', 'DTR'], ...byCommand]} />
      {(ptt === 'rts' || ptt === 'dtr') && (
        <TextField
          setting="pttPort"
          label="PTT port"
          placeholder={hasPort ? "The radio's port" : PORT_HINT}
          suggestions={ports}
        />
      )}
      {rigDriver === 'tbus' && <TbusFields />}
    </>
  );
}

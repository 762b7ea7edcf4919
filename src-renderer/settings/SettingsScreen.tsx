import './settings.css';
import type { ReactNode } from 'react';
import { Segments } from '../controls/Segments.tsx';
import { openDialog } from '../shell/dialogs.ts';
import { change } from '../station/connection.ts';
import { useServes } from '../station/services.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { Card } from './Card.tsx';
import { CallFields, ClockFields, ContestFields, ProfileFields, SpotFields, UdpFields } from './desk-sections.tsx';
import { ChoiceField, SwitchField, TextField } from './fields.tsx';
import { FrequencyTable, REGIONS } from './FrequencyTable.tsx';
import { MailPage } from './mail-sections.tsx';
import { AMATEUR_PAGES, openSettings, PAGE_NAMES, useSettingsPage } from './pages.ts';
import { RadioFields } from './RadioFields.tsx';
import { AmateurFields, AudioFields, SelcalField, ShipFields, TestFields, useDevices } from './sections.tsx';
import { WsjtxOffer } from './WsjtxOffer.tsx';

function StationPage(): ReactNode {
  const deviceList = useDevices();
  const { inputDevice } = useSettings();
  const { source } = useStationState();
  const [isAmateur, isMaritime] = [useServes('amateur'), useServes('maritime')];
  return (
    <div className="cards">
      <Card title="Station">
        <ChoiceField
          setting="service"
          label="Service"
          hint="Sparks transmits only inside its bands"
          choices={[
            ['amateur', 'Amateur'],
            ['maritime', 'Maritime'],
          ]}
        />
        <SelcalField />
        {isMaritime && <ShipFields />}
        {isAmateur && <AmateurFields />}
        {isAmateur && (
          <ChoiceField setting="region" label="ITU region" hint="For the table of frequencies" choices={REGIONS} />
        )}
        <SwitchField setting="showsAllScreens" label="Show the screens and settings of both services" />
      </Card>
      <Card title="Profile">
        <ProfileFields />
      </Card>
      <Card title="Audio">
        <AudioFields {...deviceList} />
        <label className="inline wide">
          <input
            type="checkbox"
            checked={source === 'practice'}
            disabled={inputDevice === ''}
            onChange={({ target }) => change({ practice: target.checked })}
          />
          Use the practice band in place of the radio
        </label>
      </Card>
      <Card title="Clock">
        <ClockFields />
      </Card>
      <Card title="Radio">
        <RadioFields {...deviceList} />
        <TestFields />
      </Card>
    </div>
  );
}

function OperatingPage(): ReactNode {
  return (
    <div className="cards">
      <Card title="Screen">
        <ChoiceField
          setting="theme"
          label="Theme"
          choices={[
            ['system', 'As the system'],
            ['dark', 'Dark'],
            ['light', 'Light'],
          ]}
        />
        <SwitchField setting="isNight" label="Night colours: dim red on black" />
        <button type="button" onClick={() => openDialog({ kind: 'shortcuts' })}>
          Keyboard shortcuts
        </button>
        <button type="button" onClick={() => change({ isGuideDone: false })}>
          First-run guide
        </button>
      </Card>
      <Card title="Transmitting">
        <TextField setting="keyDownLimitSeconds" label="Key-down limit, seconds" />
        <TextField setting="linkIdleMinutes" label="End an idle link after, minutes" />
        <TextField
          setting="linkKeyTailMs"
          label="Key tail, ms"
          hint="Raise it if the ends of your bursts are cut off"
        />
      </Card>
    </div>
  );
}

function FtxPage(): ReactNode {
  return (
    <div className="cards">
      <Card title="QSOs">
        <ChoiceField
          setting="closing"
          label="Close a QSO with"
          choices={[
            ['RR73', 'RR73'],
            ['RRR', 'RRR'],
          ]}
        />
        <ChoiceField
          setting="answerFirstCaller"
          label="After my CQ"
          choices={[
            [true, 'Answer the first caller'],
            [false, 'Let me choose'],
          ]}
        />
        <TextField setting="maxRepeats" label="Repeat limit" hint="Times that one message is sent" />
        <TextField setting="watchdogMinutes" label="Watchdog, minutes" hint="Without a touch from you" />
        <ChoiceField
          setting="depth"
          label="Decoding"
          choices={[
            ['deep', 'Deep'],
            ['fast', 'Fast'],
          ]}
        />
        <ChoiceField
          setting="waterfallTopHz"
          label="Waterfall up to"
          choices={[
            [2500, '2500 Hz'],
            [3000, '3000 Hz'],
            [4200, '4200 Hz'],
          ]}
        />
      </Card>
      <Card title="Whom to call">
        <CallFields />
      </Card>
      <Card title="Logging">
        <ChoiceField
          setting="promptToLog"
          label="After a QSO"
          choices={[
            [false, 'Log it at once'],
            [true, 'Ask me first'],
          ]}
        />
        <TextField setting="txPowerWatts" label="Power, W" />
        <TextField setting="logComment" label="Standing comment" />
        <TextField setting="myReference" label="Portable reference" hint="POTA, SOTA, WWFF, IOTA or other" />
        <TextField setting="historyDays" label="Keep messages, days" hint="0 keeps them all" />
        <ChoiceField
          setting="saveWavs"
          label="Save each slot's WAV"
          choices={[
            ['none', 'Never'],
            ['decoded', 'If something decodes'],
            ['all', 'Always'],
          ]}
        />
      </Card>
      <Card title="Contest or DXpedition">
        <ContestFields />
      </Card>
    </div>
  );
}

function ProgramsPage(): ReactNode {
  return (
    <div className="cards">
      <Card title="Maps and loggers (UDP)">
        <UdpFields />
        <WsjtxOffer />
      </Card>
      <Card title="PSK Reporter">
        <SpotFields />
      </Card>
    </div>
  );
}

function FrequenciesPage(): ReactNode {
  return (
    <Card title="Frequencies">
      <FrequencyTable />
    </Card>
  );
}

const PAGES = {
  Station: StationPage,
  Operating: OperatingPage,
  'FT8 and FT4': FtxPage,
  Mail: MailPage,
  Frequencies: FrequenciesPage,
  'Other programs': ProgramsPage,
};

export function SettingsScreen(): ReactNode {
  const isAmateur = useServes('amateur');
  const names = PAGE_NAMES.filter((each) => isAmateur || !AMATEUR_PAGES.has(each));
  const name = useSettingsPage((page) => (names.includes(page.name) ? page.name : 'Station'));
  const { profile } = useStationState();
  const Page = PAGES[name];
  return (
    <main className="settings">
      <Segments label="Settings" value={name} choices={names.map((each) => [each, each])} onChange={openSettings} />
      <Page key={profile} />
    </main>
  );
}

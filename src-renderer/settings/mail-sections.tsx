// The mail's page of the Settings screen.
import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ONBOARD_DOMAIN } from '../../src-shared/mail/addresses.ts';
import { parseNumber } from '../controls/DraftInput.tsx';
import { Box, useSubmit } from '../controls/forms.tsx';
import { NOT_AN_SSAS } from '../mail/pages/AlertPage.tsx';
import { change, saveSettings } from '../station/connection.ts';
import { offersAlert } from '../station/services.ts';
import { useSettings, useStation } from '../station/store.ts';
import { Card } from './Card.tsx';
import { ChoiceField, SwitchField, TextField } from './fields.tsx';
import { PositionFields, useDevices } from './sections.tsx';

function AlertFields(): ReactNode {
  const [text, setText] = useState(useSettings().alertText);
  return (
    <>
      <div className="wide">
        <TextField setting="alertRecipients" label="Recipients" hint="Mail addresses, separated by commas" />
      </div>
      <label className="wide field">
        <span>Text, after the ship's name and position</span>
        <textarea
          dir="auto"
          rows={3}
          maxLength={1000}
          value={text}
          onChange={({ target }) => setText(target.value)}
          onBlur={() => change({ alertText: text })}
        />
      </label>
      <p className="wide quiet">It is sent, or tested, from the Mail screen. {NOT_AN_SSAS}</p>
    </>
  );
}

function ProgramFields(): ReactNode {
  const { mailHost, smtpPort, pop3Port } = useSettings();
  const server = mailHost === '127.0.0.1' ? mailHost : "this computer's address";
  return (
    <>
      <SwitchField setting="servesMail" label="Serve SMTP and POP3" />
      <TextField setting="smtpPort" label="SMTP port" />
      <TextField setting="pop3Port" label="POP3 port" />
      <div className="wide">
        <ChoiceField
          setting="mailHost"
          label="Open to"
          hint="Also for the bridges and the Winlink port"
          choices={[
            ['127.0.0.1', 'This computer only'],
            ['0.0.0.0', "The ship's network"],
          ]}
        />
      </div>
      <p className="wide quiet">
        SMTP and POP3 have no TLS here: passwords and mail cross the ship's network in the clear.
      </p>
      <p className="wide quiet">
        In Thunderbird, add the address <b>NAME@{ONBOARD_DOMAIN}</b> and configure it manually: POP3 at {server}, port{' '}
        {pop3Port}; SMTP at {server}, port {smtpPort}; connection security None; authentication Normal password. The
        username is the account's name. The account needs a password, the master's too.
      </p>
    </>
  );
}

function BridgeFields(): ReactNode {
  const { bridges } = useSettings();
  const [port, setPort] = useState('');
  const [destination, setDestination] = useState('');
  const { onSubmit, refusal } = useSubmit(async () => {
    await saveSettings({ bridges: [...bridges, { port: parseNumber(port), destination }] });
    setPort('');
    setDestination('');
  });
  return (
    <>
      <p className="wide quiet">
        A connection to a port here is carried over the link to its destination, if the gateway allows that one.
      </p>
      {bridges.map((bridge, index) => (
        <p key={index} className="wide row">
          <span className="mono spacer">
            {bridge.port} to {bridge.destination}
          </span>
          <button
            type="button"
            className="subtle"
            aria-label={`Remove the bridge on ${bridge.port}`}
            onClick={() => change({ bridges: bridges.toSpliced(index, 1) })}
          >
            <Trash2 />
          </button>
        </p>
      ))}
      <form className="wide fields" onSubmit={onSubmit}>
        <Box label="Port on board" className="mono" placeholder="8080" value={port} onChange={setPort} />
        <Box label="Destination" className="mono" placeholder="host:80" value={destination} onChange={setDestination} />
        <div className="wide row">
          {refusal}
          <button type="submit">
            <Plus /> Add the bridge
          </button>
        </div>
      </form>
    </>
  );
}

export function MailPage(): ReactNode {
  const deviceList = useDevices();
  const hasAlert = useStation(offersAlert);
  return (
    <div className="cards">
      <Card title="Fetching">
        <TextField setting="largeMailKb" label="Ask before fetching over, kB" hint="Larger mail waits ashore" />
        <TextField setting="mailCheckMinutes" label="Fetch every, minutes" hint="0 for only when I ask" />
        <div className="wide">
          <TextField setting="weatherAddress" label="Weather service" hint="One that reads Saildocs requests" />
        </div>
      </Card>
      <Card title="Position">
        <PositionFields {...deviceList} />
      </Card>
      {hasAlert && (
        <Card title="Security alert">
          <AlertFields />
        </Card>
      )}
      <Card title="Winlink peers">
        <SwitchField setting="answersWinlink" label="Answer radio calls with Winlink's B2F, in place of the chat" />
        <TextField setting="winlinkPort" label="Telnet port" hint="0 for none" />
      </Card>
      <Card title="The crew's mail programs">
        <ProgramFields />
      </Card>
      <Card title="Bridges">
        <BridgeFields />
      </Card>
    </div>
  );
}

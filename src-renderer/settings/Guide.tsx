// The first-run guide. It can be left at any step, and the band goes on behind it.
import { useState, type ReactNode } from 'react';
import { bandAt, type Service } from '../../src-shared/bands.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Segments } from '../controls/Segments.tsx';
import { change } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { RadioFields } from './RadioFields.tsx';
import {
  AmateurFields,
  AudioFields,
  PositionFields,
  SelcalField,
  ShipFields,
  TestFields,
  useDevices,
  type DeviceList,
} from './sections.tsx';
import { WsjtxOffer } from './WsjtxOffer.tsx';

interface Step {
  title: string;
  text: string;
  Fields: (devices: DeviceList) => ReactNode;
}

const SERVICES = [
  ['amateur', 'A radio amateur'],
  ['maritime', 'A mariner'],
] as const;
/** FT8 on 20 m, and the 8 MHz band's simplex working channel (Radio Regulations, Appendix 17). */
const FIRST_DIALS_HZ: Record<Service, number> = { amateur: 14_074_000, maritime: 8_297_000 };

function WhoFields(): ReactNode {
  const settings = useSettings();
  function choose(service: Service): void {
    const isInBand = service === settings.service || bandAt(service, settings.dialHz) !== undefined;
    change(isInBand ? { service } : { service, dialHz: FIRST_DIALS_HZ[service], txDialHz: null });
  }
  return (
    <>
      <div className="wide row">
        <strong>I am</strong>
        <Segments label="I am" value={settings.service} choices={SERVICES} onChange={choose} />
      </div>
      {settings.service === 'amateur' ? (
        <>
          <AmateurFields />
          <WsjtxOffer />
        </>
      ) : (
        <>
          <ShipFields />
          <SelcalField />
        </>
      )}
    </>
  );
}

function ShoreSteps(): ReactNode {
  return (
    <ol className="wide next-steps">
      <li>
        Under <b>Mail, Coast stations</b>, add your coast station with the channels and key that it gave you.
      </li>
      <li>
        Press <b>Write</b>, and send. Sparks tunes the radio and calls.
      </li>
      <li>
        Under <b>Watch</b>, listen for NAVTEX and DSC between calls.
      </li>
    </ol>
  );
}

const RADIO_STEPS: Step[] = [
  {
    title: 'Audio',
    text: "Choose the sound card that is wired to the radio. The level should move with the band's noise.",
    Fields: AudioFields,
  },
  {
    title: 'Radio',
    text: 'Choose how the radio is tuned and keyed. Nothing is transmitted until you ask.',
    Fields: RadioFields,
  },
  { title: 'Test', text: 'Connect an antenna or a dummy load first.', Fields: TestFields },
];

const STEPS: Record<Service, Step[]> = {
  amateur: [
    {
      title: 'Welcome to Sparks',
      text: 'Say who you are. You can then work the simulated stations of the practice band, or connect a radio.',
      Fields: WhoFields,
    },
    ...RADIO_STEPS,
  ],
  maritime: [
    {
      title: 'Welcome to Sparks',
      text: 'Name your ship. You can then exchange mail with a simulated coast station, or connect a radio.',
      Fields: WhoFields,
    },
    ...RADIO_STEPS,
    {
      title: 'Position',
      text: "With the ship's GPS, weather requests and alerts have your position. It can be added later.",
      Fields: PositionFields,
    },
    { title: 'Reaching the shore', text: 'The station is set up. To send your first mail:', Fields: ShoreSteps },
  ],
};

const finish = (): void => change({ isGuideDone: true });

export function Guide(): ReactNode {
  const [step, setStep] = useState(0);
  const deviceList = useDevices();
  const { source } = useStationState();
  const steps = STEPS[useSettings().service];
  const { title, text, Fields } = steps[Math.min(step, steps.length - 1)]!;
  const isLast = step >= steps.length - 1;
  return (
    <Dialog title={title} label="First-run guide">
      <p>{text}</p>
      <div className="fields">
        <Fields {...deviceList} />
      </div>
      <footer className="row">
        {step > 0 && (
          <button type="button" onClick={() => setStep(step - 1)}>
            Back
          </button>
        )}
        <span className="quiet spacer">
          Step {step + 1} of {steps.length}
        </span>
        {!isLast && (
          <button type="button" className={step === 0 ? '' : 'primary'} onClick={() => setStep(step + 1)}>
            {step === 0 ? 'Connect a radio' : 'Next'}
          </button>
        )}
        {(step === 0 || isLast) && (
          <button type="button" className="primary" onClick={finish}>
            {step === 0 && source === 'practice' ? 'Try the practice band' : 'Done'}
          </button>
        )}
      </footer>
    </Dialog>
  );
}

// The first-run guide. It can be left at any step, and the band goes on behind it.
import { useState, type ReactNode } from 'react';
import { Dialog } from '../controls/Dialog.tsx';
import { change } from '../station/connection.ts';
import { useStationState } from '../station/store.ts';
import { RadioFields } from './RadioFields.tsx';
import { AudioFields, StationFields, TestFields, useDevices } from './sections.tsx';
import { WsjtxOffer } from './WsjtxOffer.tsx';

const STEPS = [
  {
    title: 'Welcome to Sparks',
    text: 'Say who you are. You can then work the simulated stations of the practice band, or connect a radio.',
    Fields: StationFields,
  },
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

const finish = (): void => change({ isGuideDone: true });

export function Guide(): ReactNode {
  const [step, setStep] = useState(0);
  const deviceList = useDevices();
  const { source } = useStationState();
  const { title, text, Fields } = STEPS[step]!;
  const isLast = step === STEPS.length - 1;
  return (
    <Dialog title={title} label="First-run guide">
      <p>{text}</p>
      <div className="fields">
        <Fields {...deviceList} />
        {step === 0 && <WsjtxOffer />}
      </div>
      <footer className="row">
        {step > 0 && (
          <button type="button" onClick={() => setStep(step - 1)}>
            Back
          </button>
        )}
        <span className="quiet spacer">
          Step {step + 1} of {STEPS.length}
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

import { EventEmitter } from 'node:events';
import { messageOf, within } from '../../src-shared/errors.ts';
import type { Ptt } from './rig.ts';
import type { ControlLine, SerialLink } from './serial-link.ts';

const SET_TIMEOUT_MS = 500;

/** PTT by a serial port's RTS or DTR. `keyed` comes before the line is raised, and after it has been lowered. */
export class LinePtt extends EventEmitter<{ change: []; keyed: [boolean] }> implements Ptt {
  readonly link: SerialLink;
  private readonly line: ControlLine;

  constructor(link: SerialLink, line: ControlLine) {
    super();
    this.link = link;
    this.line = line;
    link.on('change', () => this.emit('change'));
  }

  get problem(): string | null {
    return this.link.problem ?? this.link.lineProblem;
  }

  async set(isKeyed: boolean): Promise<void> {
    if (isKeyed) this.emit('keyed', true);
    try {
      await within(SET_TIMEOUT_MS, 'its lines cannot be set', this.link.raise(isKeyed ? this.line : null));
    } catch (error) {
      this.link.reset(messageOf(error));
      throw error;
    }
    if (!isKeyed) this.emit('keyed', false);
  }
}

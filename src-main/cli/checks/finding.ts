/** One thing that `sparks doctor` has looked at. A `note` limits the station, and a `fault` stops part of it. */
export interface Finding {
  verdict: 'ok' | 'note' | 'fault';
  text: string;
  fix?: string;
}

export const ok = (text: string): Finding => ({ verdict: 'ok', text });
export const note = (text: string, fix?: string): Finding => ({ verdict: 'note', text, fix });
export const fault = (text: string, fix: string): Finding => ({ verdict: 'fault', text, fix });

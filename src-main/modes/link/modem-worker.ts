import { serveListeners } from '../listener-thread.ts';
import { openModem } from '../registry.ts';

serveListeners(openModem);

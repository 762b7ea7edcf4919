import { serveListeners } from '../listener-thread.ts';
import { openEar } from './ear.ts';

serveListeners(openEar);

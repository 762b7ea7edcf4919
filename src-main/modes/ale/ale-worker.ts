import { serveListeners } from '../listener-thread.ts';
import { openController } from './controller-thread.ts';

serveListeners(openController);

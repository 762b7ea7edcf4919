// zod tries `eval` as it builds its first schema, which the page's policy forbids and reports as an error.
import { z } from 'zod';

z.config({ jitless: true });

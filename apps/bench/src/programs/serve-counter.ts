import { serve } from '@roundtable/transport-nats';
import { counter } from './counter.js';

await serve(process.argv[2], { protocols: [counter], signal: new AbortController().signal });

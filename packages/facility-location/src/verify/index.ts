export { parseResult } from './parse.js';
export { type Verdict, verify } from './verify.js';

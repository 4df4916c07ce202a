export { parseResult } from './parse.js';
export { type Verdict, type VerifyOptions, verify } from './verify.js';

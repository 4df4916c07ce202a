// `@roundtable/core/transport`: what the author of a transport needs.
export { runHost, type Seat } from './host/run-host.js';
export { ENGINE, unmetNeed } from './transport/engine.js';
export { Mailbox } from './transport/mailbox.js';
export { checkParameters, countParameter } from './transport/schemes.js';
export {
  type Job,
  type OpenRequest,
  type Plan,
  type Port,
  type Session,
  splitRanks,
  type Transport,
} from './transport/transport.js';
export { decodeValue, encodeValue } from './wire/values.js';

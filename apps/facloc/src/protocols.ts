// A worker thread finds a protocol among the exports of the module that defines it. As an entry
// point of the bundle, this file makes the chunks that define these export them.
export { localSearch, relaxation, rulingSets } from '@roundtable/protocols';

import { defineProtocol, type Protocol } from '@roundtable/core';
import { type FacilityInstance, inputsOf, sizeOf } from './instance.js';

/** Each node hands its label to a caller that does not hold the instance. No link is used. */
export const survey: Protocol<FacilityInstance, unknown> = defineProtocol({
  name: 'facility-location/survey',
  module: import.meta.url,
  size: sizeOf,
  inputs: inputsOf,
  initial: 'described',
  states: { described: { type: 'final' } },
  output: ({ context }) => context.node.input.label,
});

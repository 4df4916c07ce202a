import { readChoices } from './choices.js';
import { choice, file, text } from './kinds.js';

export const roadFlags = {
  roads: file('measure along these roads: an OpenStreetMap extract, or a layer of lines'),
  roadsLayer: text('name', 'the layer, if --roads has several'),
  travel: choice(readChoices.travel, 'who uses the roads, by default the first'),
  measure: choice(readChoices.measure, 'what a route counts, by default the first'),
};

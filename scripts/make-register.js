// Rebuilds the register of coordinate systems from PROJ's database. It needs `projinfo` and a build.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import * as wkt from '../packages/formats/dist/tables/layers/systems/wkt.js';

const TARGET = '../packages/formats/src/tables/layers/systems/register-data.ts';
/** A datum whose shifts all stay below this many metres is taken for WGS 84. */
const NEGLIGIBLE_METRES = 5;
/** EPSG's own figure for a shift whose accuracy is unknown. */
const UNKNOWN_METRES = 999;
/** Parameters that the datum supplies, that have no effect, or that hold by default. */
const LEFT_OUT =
  /^(ellps|datum|towgs84|nadgrids|pm|a|b|rf|no_defs|wktext|type)\b|^([xy]_0|lat_0|lon_0)=0$|^units=m$/;

const projinfo = (...words) => spawnSync('projinfo', words, { encoding: 'utf8' }).stdout;
const lineIn = (text, start) => text.split('\n').find((line) => start.test(line));
const rounded = (value, decimals) => Number(value.toFixed(decimals));

function listedBy(authority, kinds) {
  const text = projinfo('--list-crs', `${kinds},allow_deprecated`, '--authority', authority);
  return [...text.matchAll(/^(\w+:(\d+)) "(.*)"( \[deprecated\])?/gm)].map(
    ([, id, code, name, deprecated]) => ({ id, code: Number(code), name, deprecated }),
  );
}

/** The two authorities' codes are one range of numbers. Where they clash, EPSG's counts. */
const taken = new Set(listedBy('EPSG', 'geodetic,projected,compound').map(({ code }) => code));
const listed = (kinds) => [
  ...listedBy('EPSG', kinds),
  ...listedBy('ESRI', kinds).filter(({ code }) => !taken.has(code)),
];

function described({ id }) {
  const text = projinfo(id, '-o', 'PROJ,WKT1:ESRI,PROJJSON', '--single-line');
  return {
    proj: lineIn(text, /^\+proj/),
    prj: lineIn(text, /^(PROJ|GEOG)CS/) ?? '',
    json: JSON.parse(lineIn(text, /^\{/) ?? '{}'),
  };
}

function areaOf({ bbox, usages }) {
  const box = bbox ?? usages?.[0].bbox;
  if (!box) return [-180, -90, 180, 90];
  return [box.west_longitude, box.south_latitude, box.east_longitude, box.north_latitude];
}

const inWholeDegrees = (area) => area.map((edge, at) => (at < 2 ? Math.floor : Math.ceil)(edge));

function holds([west, south, east, north], inner) {
  const crossesAlike = west > east === inner[0] > inner[2];
  return (
    crossesAlike && west <= inner[0] && south <= inner[1] && east >= inner[2] && north >= inner[3]
  );
}

/** The steps of a pipeline as one `towgs84`. Their angles are so small that they simply add up. */
function parametersOf(pipeline) {
  if (/grid|geogoffset/.test(pipeline)) return undefined;
  const sum = Array(7).fill(0);
  for (const step of pipeline.split('+step').filter((each) => /helmert|molobadekas/.test(each))) {
    const get = (key) => Number(new RegExp(`\\+${key}=(\\S+)`).exec(step)?.[1] ?? 0);
    const turn = step.includes('coordinate_frame') ? -1 : 1;
    const angles = ['rx', 'ry', 'rz'].map((key) => turn * get(key));
    // Molodensky-Badekas turns and scales about a pivot, which amounts to a further translation.
    const pivot = ['px', 'py', 'pz'].map(get);
    const radians = angles.map((seconds) => (seconds * Math.PI) / (180 * 3600));
    const translation = ['x', 'y', 'z'].map((key, axis) => {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      const turned = radians[next] * pivot[last] - radians[last] * pivot[next];
      return get(key) - turned - (get('s') / 1e6) * pivot[axis];
    });
    const sign = step.includes('+inv') ? -1 : 1;
    for (const [at, value] of [...translation, ...angles, get('s')].entries())
      sum[at] += sign * value;
  }
  const parameters = sum.map((value) => rounded(value, 4));
  return parameters.slice(3).some(Boolean) ? parameters : parameters.slice(0, 3);
}

function shiftsOf({ id }) {
  const text = projinfo(
    ...['-s', id, '-t', 'EPSG:4326', '--spatial-test', 'intersects'],
    ...[
      '--grid-check',
      'discard_missing',
      '--hide-ballpark',
      '-o',
      'PROJ,PROJJSON',
      '--single-line',
    ],
  );
  const shifts = text.split('Operation No.').flatMap((operation) => {
    const pipeline = lineIn(operation, /^\+proj/);
    const parameters = pipeline && parametersOf(pipeline);
    if (!parameters) return [];
    const json = JSON.parse(lineIn(operation, /^\{/));
    const metres = Number(/, ([\d.]+) m, /.exec(operation)?.[1] ?? UNKNOWN_METRES);
    // The box around a sea also holds its shores, where the places are.
    const isAtSea = /- offshore/.test(json.area ?? '');
    return { area: areaOf(json), metres, parameters, isAtSea };
  });
  shifts.sort((a, b) => a.isAtSea - b.isAtSea || a.metres - b.metres);
  // One that lies within a better one would never be chosen.
  return shifts
    .filter(({ area }, at) => !shifts.slice(0, at).some((better) => holds(better.area, area)))
    .map(({ area, metres, parameters }) => [area, metres, parameters]);
}

function datumRow(system) {
  const { prj, json } = described(system);
  const [major, flattening] = /SPHEROID\[".*?",([^,]+),([^\]]+)/.exec(prj).slice(1).map(Number);
  const minor = rounded(flattening ? major * (1 - 1 / flattening) : major, 4);
  const meridian = Number(/PRIMEM\[".*?",([^\]]+)/.exec(prj)[1]);
  const keys = new Set([wkt.datumKeyIn(prj), wkt.datumKeyIn(JSON.stringify(json))]);
  const shifts = shiftsOf(system);
  const isAsWgs84 =
    major === 6378137 && shifts.every(([, , values]) => Math.hypot(...values) < NEGLIGIBLE_METRES);
  const earth = [[rounded(major, 4), minor], meridian, wkt.degreesPerUnit(prj)];
  return [system.code, [...keys], ...earth, inWholeDegrees(areaOf(json)), isAsWgs84 ? [] : shifts];
}

function projectionOf(proj) {
  const terms = proj.replace('+proj=', '').split(' +');
  const radius = /\+a=(\S+) \+b=\1 /.exec(proj)?.[1];
  return [...terms.filter((term) => !LEFT_OUT.test(term)), ...(radius ? [`R=${radius}`] : [])]
    .join(' ')
    .replace(/\d+\.\d{10,}/g, (number) => Number(Number(number).toPrecision(11)));
}

const geographic = listed('geographic_2d').filter((system) => described(system).prj);
const datums = geographic.map(datumRow);

const projected = listed('projected');
const projections = new Map();
for (const system of projected) {
  const { proj, prj, json } = described(system);
  const datum =
    datums.find(([code]) => code === json.base_crs?.id?.code) ??
    datums.find(([, keys]) => keys.includes(wkt.datumKeyIn(prj)));
  if (!proj || !datum) continue;
  const head = [prj && wkt.signatureOf(prj), projectionOf(proj)];
  const row = projections.get(head.join()) ?? head;
  const use = [system.code, datum[0], ...inWholeDegrees(areaOf(json))];
  projections.set(head.join(), [...row, use]);
}

// A system with heights is named after its horizontal part.
const current = [...geographic, ...projected].filter(({ deprecated }) => !deprecated);
const codes = new Map(current.reverse().map(({ name, code }) => [name, code]));
const aliases = listed('geographic_3d,compound')
  .map(({ code, name }) => [code, codes.get(name.split(' + ')[0])])
  .filter(([, horizontal]) => horizontal !== undefined);

const lines = (rows) => rows.map((row) => JSON.stringify(row)).join(',\n');
const version = /Rel\. ([\d.]+)/.exec(spawnSync('proj', { encoding: 'utf8' }).stderr)[1];
writeFileSync(
  new URL(TARGET, import.meta.url),
  `// Written by scripts/make-register.js from the database of PROJ ${version}. Do not edit.
// It is derived from the EPSG Dataset, which IOGP owns, and from Esri's definitions.
export const REGISTER: string = \`{"datums":[
${lines(datums)}
],"projections":[
${lines([...projections.values()])}
],"aliases":${JSON.stringify(aliases)}}\`;
`,
);

// What a definition in well-known text says of itself. `scripts/make-register.js` uses these too.

/** Writers of the same system agree to this many digits, which is about a centimetre. */
const DIGITS = 9;

const rounded = (text: string): number => Number(Number(text).toPrecision(DIGITS));

/** A datum's name, the same for ESRI's `D_Hong_Kong_1980` and EPSG's `Hong Kong 1980`. */
export function datumKey(name: string): string {
  return name.toLowerCase().replace(/^d_| ensemble$|[^a-z\d]/g, '');
}

/** From well-known text of either version, or from PROJJSON. */
export function datumKeyIn(definition: string): string {
  const inText = /(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]+)"/.exec(definition);
  const inJson = /"datum(?:_ensemble)?":\{[^{}]*?"name":"([^"]+)"/.exec(definition);
  return datumKey((inText ?? inJson)?.[1] ?? '');
}

/** The code that a definition gives as its own. Those of its parts come earlier. */
export function citedCode(definition: string): string | undefined {
  return /(?:AUTHORITY|ID)\[\s*"(?:EPSG|ESRI)"\s*,\s*"?(\d+)"?\s*\]\s*\]\s*$/.exec(definition)?.[1];
}

/** ArcGIS keeps its own names for parameters in the second version, where proj4 expects EPSG's. */
export function isEsriWkt2(definition: string): boolean {
  return /CONVERSION\[.*PARAMETER\["[a-z]+_/is.test(definition);
}

/** The size of the unit of angles, which is the first unit that is named. */
export function degreesPerUnit(definition: string): number {
  const radians = /^GEOGCS.*?UNIT\[[^,]*,\s*([\d.]+)/s.exec(definition)?.[1];
  return radians === undefined ? 1 : rounded(`${(Number(radians) * 180) / Math.PI}`);
}

/**
 * A short digest of a .prj file's method, parameters, meridian and units. The system's name is no
 * part of it: people rename a system, and change its parameters without renaming it.
 */
export function signatureOf(definition: string): string {
  const [horizontal] = definition.toLowerCase().split(/vert_?cs/);
  const method = /(?:projection|method)\[\s*"([^"]+)"/.exec(horizontal)?.[1];
  const terms = [...horizontal.matchAll(/(parameter|primem|unit)\[\s*"([^"]*)"\s*,([^,\]]+)/g)]
    .map(([, kind, name, value]) => `${kind === 'parameter' ? name : kind}=${rounded(value)}`)
    // Some writers leave out what has no effect.
    .filter((term) => !term.endsWith('=0') && term !== 'scale_factor=1');
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (const letter of [method, ...terms.sort()].join()) {
    hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];
/** Up to here a double holds the digits exactly, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));
const SCIENTIFIC = /^[+-]?(\d+(\.\d*)?|\.\d+)e[+-]?\d+$/i;

/** The number between two offsets as a program would write it, or NaN. Short ones allocate nothing. */
export function plainNumber(text: string, start: number, end: number): number {
  const sign = text.charCodeAt(start);
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (let at = sign === MINUS || sign === PLUS ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      mantissa = mantissa * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && point < 0) {
      point = digits;
    } else {
      const rest = digits > 0 ? text.slice(start, end) : '';
      return SCIENTIFIC.test(rest) ? finite(rest) : Number.NaN;
    }
  }
  if (digits === 0) return Number.NaN;
  if (digits > EXACT_DIGITS) return finite(text.slice(start, end));
  const size = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
  return sign === MINUS ? 0 - size : size;
}

function finite(spelling: string): number {
  const value = Number(spelling);
  return Number.isFinite(value) ? value : Number.NaN;
}

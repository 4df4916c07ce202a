/** One line of CSV by RFC 4180. Other delimiters are quoted too, so that no reader splits on them. */
export function csvLine(cells: readonly (string | number)[]): string {
  return cells
    .map((cell) =>
      typeof cell === 'string' && /[",;|\t\r\n]|^ | $/.test(cell)
        ? `"${cell.replaceAll('"', '""')}"`
        : cell,
    )
    .join(',');
}

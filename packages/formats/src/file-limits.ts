/** Bounds on files, beside the bounds on problems in `limits`. */
export const fileLimits = {
  /** Just under the longest string that V8 can hold. */
  bytes: 500_000_000,
  /** Parsed JSON takes several times its size on the heap. */
  jsonBytes: 200_000_000,
  /** The parts of a workbook that are read, together. */
  unpackedBytes: 400_000_000,
  /** Of delimited text, ids and unused columns included. */
  tableCells: 60_000_000,
  /** Of one sheet, up to the last filled cell of each row. */
  sheetCells: 20_000_000,
} as const;

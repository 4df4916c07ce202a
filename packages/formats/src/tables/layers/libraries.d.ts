// The parts in use of the packages that ship no types.

declare module 'shpjs' {
  export function parseShp(bytes: Uint8Array): unknown[];
}

declare module 'sql.js/dist/sql-wasm-inline.js' {
  export interface Database {
    exec(query: string): { values: unknown[][] }[];
    export(): Uint8Array;
    close(): void;
  }
  export default function initSqlJs(): Promise<{ Database: new (bytes?: Uint8Array) => Database }>;
}

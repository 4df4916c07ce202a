import { strToU8, zipSync } from 'fflate';
import { columnLetters } from '../tables/grid.js';
import type { PlanTable } from './plan-tables.js';

const EXCEL_ROWS = 1_048_576;
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = 'application/vnd.openxmlformats';

/** A workbook with a sheet per table, or several where one is too long. Text is never a formula. */
export function tablesToXlsx(tables: Readonly<Record<string, PlanTable>>): Uint8Array {
  const sheets = Object.entries(tables).flatMap(([title, [header, ...rows]]) =>
    Array.from({ length: Math.ceil(rows.length / (EXCEL_ROWS - 1)) || 1 }, (_, part) => ({
      title: part === 0 ? title : `${title} ${part + 1}`,
      rows: [header, ...rows.slice(part * (EXCEL_ROWS - 1), (part + 1) * (EXCEL_ROWS - 1))],
    })),
  );
  const each = (xml: (number: number, title: string) => string): string =>
    sheets.map(({ title }, at) => xml(at + 1, title)).join('');
  const relation = (id: number, type: string, target: string): string =>
    `<Relationship Id="r${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const relations = (xml: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`;
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${TYPES}-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = [
    [
      '[Content_Types].xml',
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
        `<Default Extension="rels" ContentType="${TYPES}-package.relationships+xml"/>` +
        `${override('workbook', 'sheet.main')}${each((k) => override(`worksheets/sheet${k}`, 'worksheet'))}</Types>`,
    ],
    ['_rels/.rels', relations(relation(1, 'officeDocument', 'xl/workbook.xml'))],
    [
      'xl/_rels/workbook.xml.rels',
      relations(each((k) => relation(k, 'worksheet', `worksheets/sheet${k}.xml`))),
    ],
    [
      'xl/workbook.xml',
      `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>` +
        `${each((k, title) => `<sheet name="${title}" sheetId="${k}" r:id="r${k}"/>`)}</sheets></workbook>`,
    ],
    ...sheets.map(({ rows }, at) => [`xl/worksheets/sheet${at + 1}.xml`, sheetXml(rows)]),
  ];
  const files = parts.map(([path, xml]) => [
    path,
    strToU8(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`),
  ]);
  // A fixed date, so that one plan always gives the same bytes.
  return zipSync(Object.fromEntries(files), { level: 3, mtime: new Date(2000, 0, 1) });
}

function sheetXml(rows: PlanTable): string {
  const lines = rows.map((cells, row) => {
    const xml = cells.map((cell, column) => {
      if (cell === '') return '';
      const address = `r="${columnLetters(column)}${row + 1}"`;
      return typeof cell === 'number' && Number.isFinite(cell)
        ? `<c ${address}><v>${cell}</v></c>`
        : `<c ${address} t="inlineStr"><is><t xml:space="preserve">${escapeXml(String(cell))}</t></is></c>`;
    });
    return `<row r="${row + 1}">${xml.join('')}</row>`;
  });
  return (
    `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">` +
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `<cols><col min="1" max="${rows[0].length}" width="18" customWidth="1"/></cols>` +
    `<sheetData>${lines.join('')}</sheetData></worksheet>`
  );
}

/** An XML parser would turn a bare carriage return into a line feed. */
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '\r': '&#13;',
};
/** What XML cannot hold, and an underscore that would be read as the start of a code. */
const NEEDS_CODE = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\ufffe\uffff]|_(?=x[\da-f]{4}_)/giu;

/** Codes such as `_x001B_` are a last resort, since not every reader of workbooks knows them. */
function escapeXml(text: string): string {
  const code = (character: string): string =>
    character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return text
    .replace(NEEDS_CODE, (character) => `_x${code(character)}_`)
    .replace(/[&<>\r]/g, (character) => ENTITIES[character]);
}

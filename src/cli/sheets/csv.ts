import { stringify } from "csv-stringify/sync";

/** CSV for spreadsheets: the BOM marks it as UTF-8, and a cell that looks like a formula stays text. */
export function toCsv(rows: readonly (readonly string[])[]): string {
  return stringify([...rows], {
    bom: true,
    escape_formulas: true,
    record_delimiter: "\r\n",
    quoted_match: /[;\t\r\n]/,
  });
}

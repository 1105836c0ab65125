import { stringify } from "csv-stringify/sync";
import { plain } from "../io/output.ts";

/**
 * CSV for spreadsheets. The BOM marks it as UTF-8. A cell that looks like a formula stays text, and
 * control and direction characters are shown as escapes, as on the terminal.
 */
export function toCsv(rows: readonly (readonly string[])[]): string {
  return stringify(
    rows.map((row) => row.map(plain)),
    {
      bom: true,
      escape_formulas: true,
      record_delimiter: "\r\n",
      quoted_match: /;/,
    },
  );
}

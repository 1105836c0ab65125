/** Builds zip archives and Excel workbooks. */
import { crc32, deflateRawSync } from "node:zlib";

/** Little-endian fields, each as [bytes, value]. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** With `claimedSize`, every file claims that size in place of its own. */
export function zip(files, claimedSize) {
  const contents = [];
  const directory = [];
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const versionAndMethod = fields([2, 20], [2, 0x800], [2, 8], [4, 0]);
    const sizes = fields([4, crc32(data)], [4, packed.length], [4, claimedSize ?? data.length]);
    const header = Buffer.concat([versionAndMethod, sizes, fields([2, name.length], [2, 0])]);
    const offset = Buffer.concat(contents).length;
    contents.push(fields([4, 0x04034b50]), header, name, packed);
    directory.push(fields([4, 0x02014b50], [2, 20]), header, Buffer.alloc(10), fields([4, offset]), name);
  }
  const [body, index] = [Buffer.concat(contents), Buffer.concat(directory)];
  const { length } = Object.keys(files);
  const end = fields(
    [4, 0x06054b50],
    [4, 0],
    [2, length],
    [2, length],
    [4, index.length],
    [4, body.length],
    [2, 0],
  );
  return Buffer.concat([body, index, end]);
}

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;

/** `sheets` has each sheet's rows by its name. Text goes into the shared strings, as Excel saves it. */
export function workbook(sheets) {
  const strings = [];
  const cellOf = (value, place) =>
    typeof value === "number"
      ? `<c r="${place}"><v>${value}</v></c>`
      : `<c r="${place}" t="s"><v>${strings.push(value.replaceAll("&", "&amp;")) - 1}</v></c>`;
  const rowOf = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellOf(cell, "ABCDEF"[column] + (row + 1))).join("")}</row>`;
  const files = Object.values(sheets).map((rows, n) => [
    `xl/worksheets/sheet${n}.xml`,
    `<worksheet ${MAIN}><sheetData>${rows.map(rowOf).join("")}</sheetData></worksheet>`,
  ]);
  const names = Object.keys(sheets).map(
    (name, n) => `<sheet name="${name}" sheetId="${n + 1}" r:id="r${n}"/>`,
  );
  const links = files.map(
    (_, n) =>
      `<Relationship Id="r${n}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${n}.xml"/>`,
  );
  names.push('<sheet name="Only a chart" sheetId="99" r:id="c"/>');
  links.push(`<Relationship Id="c" Type="${RELATIONSHIPS}/chartsheet" Target="chartsheets/sheet.xml"/>`);
  links.push(`<Relationship Id="s" Type="${RELATIONSHIPS}/sharedStrings" Target="sharedStrings.xml"/>`);
  return zip({
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${names.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst ${MAIN}>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    ...Object.fromEntries(files),
  });
}

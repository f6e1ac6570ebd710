import { crc32, deflateRawSync } from 'node:zlib';

/** A zip of the parts. `stated` gives a part another size or CRC than it has. */
export function zipOf(parts, stated = {}) {
  const [files, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes, { level: 1 });
    const { size = bytes.length, crc = crc32(bytes) } = stated[path] ?? {};
    const common = Buffer.alloc(26);
    common.writeUInt16LE(20, 0);
    common.writeUInt16LE(8, 4);
    [crc, packed.length, size, name.length].forEach((value, at) => common.writeUInt32LE(value, 10 + at * 4));
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), common, place, name]));
    offset += files[files.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, name, packed])) - 1].length;
  }
  const end = Buffer.from('PK\x05\x06'.padEnd(22, '\0'));
  end.writeUInt16LE(files.length, 8);
  end.writeUInt16LE(files.length, 10);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...files, ...directory, end]);
}

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** `sheets` has the XML of each one's rows. A format is a built-in number or a code, and the first is style 1. */
export function workbookParts(sheets, { formats = [], strings = [], date1904 = false, hidden = [] } = {}) {
  const names = Object.keys(sheets);
  const each = (list, write) => list.map(write).join('');
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const sheet = (name, at) =>
    `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="r${at}"/>`;
  const code = (format, at) => (format.at ? `<numFmt numFmtId="${164 + at}" formatCode='${format}'/>` : '');
  const style = (format, at) => `<xf numFmtId="${format.at ? 164 + at : format}"/>`;
  return {
    '_rels/.rels': `<Relationships>${relation('r', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONS}"><workbookPr date1904="${date1904}"/><sheets>${each(names, sheet)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (_, at) => relation(`r${at}`, 'worksheet', `/xl/sheet${at}.xml`))}${relation('s', 'styles', './styles.xml')}${relation('t', 'sharedStrings', '../xl/strings.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, code)}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>${each(formats, style)}</cellXfs></styleSheet>`,
    'xl/strings.xml': `<sst>${each(strings, (xml) => `<si>${xml}</si>`)}</sst>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
}

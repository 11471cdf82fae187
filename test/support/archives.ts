// Builds zip archives for the tests of uploads and workbooks.
import { crc32, deflateRawSync } from 'node:zlib';

function fields(...values) {
  return Buffer.concat(
    values.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** A zip archive of texts or buffers by name. */
export function zipOf(files) {
  const [body, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(data);
    const sizes = fields([4, crc32(data)], [4, packed.length], [4, data.length], [2, name.length], [2, 0]);
    const about = Buffer.concat([fields([2, 20], [2, 0x800], [2, 8], [4, 0]), sizes]);
    body.push(fields([4, 0x04034b50]), about, name, packed);
    directory.push(fields([4, 0x02014b50], [2, 20]), about, Buffer.alloc(10), fields([4, offset]), name);
    offset += 4 + about.length + name.length + packed.length;
  }
  const [count, listing] = [Object.keys(files).length, Buffer.concat(directory)];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...body, listing, end]);
}

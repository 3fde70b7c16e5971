import { gzipSync } from 'node:zlib';
import { scaffold } from '@labwatch/plugin-package';
import { Header, type HeaderData } from 'tar';

export type Entry = HeaderData & { path: string; content?: string | Buffer };

/** Writes entries exactly as given, which neither npm nor tar would. */
export function tarOf(entries: Entry[]): Buffer {
  const blocks = entries.flatMap(({ content = '', ...fields }) => {
    const body = Buffer.from(content);
    const header = new Header({ type: 'File', mode: 0o644, mtime: new Date(0), size: body.length, ...fields });
    header.encode();
    return [header.block!, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export interface Changes {
  manifest?: object;
  driver?: object;
  code?: string;
  entries?: Entry[];
}

/** The package that `labwatch plugin new` makes, with changes. */
export function tarballOf(id: string, { manifest, driver, code, entries = [] }: Changes = {}): Buffer {
  const files = scaffold(id);
  const packageJson = JSON.parse(files['package.json']);
  Object.assign(packageJson.labwatch.drivers[0], driver);
  return gzipSync(
    tarOf([
      { path: 'package/package.json', content: JSON.stringify({ ...packageJson, ...manifest }) },
      { path: 'package/driver.js', content: code ?? files['driver.js'] },
      ...entries,
    ]),
  );
}

/** About 300 KB that unpack to 300 MB. Gzip members may follow each other. */
export function bomb(): Buffer {
  const header = tarOf([{ path: 'package/zeros', size: 300 * 2 ** 20 }]).subarray(0, 512);
  return Buffer.concat([gzipSync(header), ...Array<Buffer>(300).fill(gzipSync(Buffer.alloc(2 ** 20)))]);
}

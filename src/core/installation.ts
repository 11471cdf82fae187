// Facts about the installed package: its version, and where its example file is.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const ROOT = new URL('../../', import.meta.url);
const manifest: { version: string } = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8'));

export const VERSION: string = manifest.version;
export const EXAMPLE_FILE: string = fileURLToPath(new URL('examples/instruments.ttl', ROOT));

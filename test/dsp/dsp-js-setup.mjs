// dsp-js is made for bundlers and browsers. This gives it what it needs to run in Node.
import { createRequire, register } from 'node:module';
import 'reflect-metadata';

const resolver = `export const resolve = (name, context, next) =>
  next(name.startsWith('.') && context.parentURL.includes('dsp-js/src') && !name.endsWith('.js') ? name + '.js' : name, context);`;
register(`data:text/javascript,${encodeURIComponent(resolver)}`);

const require = createRequire(import.meta.url);
globalThis.require = (name) => require(name.startsWith('jsonld/') ? 'jsonld' : name);
globalThis.XMLHttpRequest = require('xhr2');

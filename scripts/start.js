// `npm start`: `termarium serve`, with the example on an empty database.
import './ensure-built.js';

// npm runs scripts in the package's folder, but paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? '.');
// A signal sent to npm ends at the shell that it started us with, so the server follows that shell.
const shell = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(watch);
  process.kill(process.pid, 'SIGTERM');
}, 200).unref();

process.argv.splice(2, 0, 'serve', '--example');
await import(new URL('../dist/cli/main.js', import.meta.url).href);

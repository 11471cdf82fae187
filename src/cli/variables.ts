// Gives a flag its environment variable, whose name follows from the flag's.

import type { Command, Option } from 'commander';

const ON = /^(1|true|yes|on)$/i;
const OFF = /^(0|false|no|off)$/i;
/** Kubernetes and Docker's links set TERMARIUM_PORT to such an address if a service has that name. */
const SERVICE_LINK = /^tcp:\/\//;

/** `--base-url` is read from `TERMARIUM_BASE_URL`, unless it is given. An empty variable counts as none. */
export function addWithVariable(command: Command, option: Option): void {
  const variable = `TERMARIUM_${option.name().toUpperCase().replaceAll('-', '_')}`;
  const value = process.env[variable];
  command.addOption(option.env(variable));
  if (value === undefined) return;
  // Commander takes any variable that is set, and turns a switch on whatever its value.
  if (value === '' || SERVICE_LINK.test(value) || (option.isBoolean() && OFF.test(value))) {
    delete process.env[variable];
  } else if (option.isBoolean() && !ON.test(value)) {
    command.hook('preAction', () => command.error(`error: ${variable} is "${value}"; write true or false`));
  }
}

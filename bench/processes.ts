// Runs scripts and servers in processes of their own.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

export function runNode(script: string, args: string[]): string {
  return execFileSync(process.execPath, [script, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  }).trim();
}

export interface Running {
  url: string;
  /** Undefined where the system does not tell. */
  peakMegabytes(): number | undefined;
  stop(): Promise<void>;
}

export async function startServer(script: string, args: string[], nodeFlags: string[] = []): Promise<Running> {
  const child = spawn(process.execPath, [...nodeFlags, script, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  for await (const line of createInterface(child.stdout)) {
    const url = /listening on (http:\S+)/.exec(line)?.[1];
    if (url === undefined) continue;
    const status = `/proc/${child.pid}/status`;
    return {
      url,
      peakMegabytes: () =>
        existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))?.[1]) / 1024 : undefined,
      stop: async (): Promise<void> => {
        child.kill();
        await exit;
      },
    };
  }
  throw new Error(`${script} ended before it listened`);
}

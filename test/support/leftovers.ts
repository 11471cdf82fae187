// What has to be released when a test file ends. Files share their modules, so a hook at the top of one would run only once.

const releases = [];

/** Runs after the file's own hooks, the latest first. */
export function afterThisFile(release) {
  releases.push(release);
}

export async function releaseLeftovers() {
  for (const release of releases.splice(0).reverse()) await release();
}

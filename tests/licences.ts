// Fails if a Cargo or npm dependency has a licence that we have not accepted. `scripts/test licences` runs it.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import satisfies from "spdx-satisfies";

/** These ask for no more than a notice, so they suit code that we pass on under MIT or Apache-2.0. */
const PERMISSIVE = ["0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "CC0-1.0", "ISC", "MIT", "Unicode-3.0", "Zlib"];

/** Further licences, for packages that only the tests run. None of their code reaches a user. */
const EXCEPTIONS = [
  { names: /^(axe-core|lightningcss(-.+)?)$/, licence: "MPL-2.0" },
  { names: /^spdx-(exceptions|ranges)$/, licence: "CC-BY-3.0" },
];

interface Dependency {
  name: string;
  version: string;
  /** An SPDX expression, such as "MIT OR Apache-2.0". */
  license?: string | null;
}

function crates(): Dependency[] {
  const command = ["metadata", "--locked", "--all-features", "--format-version=1"];
  const output = execFileSync("cargo", command, { encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] });
  const packages: (Dependency & { source: string | null })[] = JSON.parse(output).packages;
  // Our own crates have no source.
  return packages.filter(({ source }) => source !== null);
}

function npmPackages(): Dependency[] {
  const packages: Record<string, Dependency> = JSON.parse(readFileSync("package-lock.json", "utf8")).packages;
  return Object.entries(packages)
    .filter(([path]) => path !== "")
    .map(([path, { version, license }]) => ({ name: path.replace(/.*node_modules\//, ""), version, license }));
}

function isAccepted({ name, license }: Dependency): boolean {
  if (!license) return false;
  const exceptions = EXCEPTIONS.filter(({ names }) => names.test(name)).map(({ licence }) => licence);
  try {
    // Older crates write a slash for OR.
    return satisfies(license.replaceAll("/", " OR "), [...PERMISSIVE, ...exceptions]);
  } catch {
    // It is not an SPDX expression, so a person has to read it.
    return false;
  }
}

const dependencies = [...crates(), ...npmPackages()];
const refused = dependencies.filter((dependency) => !isAccepted(dependency));
for (const { name, version, license } of refused) {
  console.error(`${name} ${version}: tests/licences.ts does not accept its licence (${license ?? "none stated"})`);
}
console.log(`The licences of ${dependencies.length - refused.length} of ${dependencies.length} dependencies are accepted`);
if (refused.length > 0) process.exitCode = 1;

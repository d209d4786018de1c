// Reads the GitHub workflows with GitHub's own parser, which checks their keys, expressions and the jobs that they name.
// `scripts/test workflows` runs it.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from "@actions/workflow-parser";

const FOLDER = ".github/workflows";

for (const name of readdirSync(FOLDER).map((file) => join(FOLDER, file))) {
  const { context, value } = parseWorkflow({ name, content: readFileSync(name, "utf8") }, new NoOperationTraceWriter());
  // This adds the errors that only show between jobs.
  if (value) await convertWorkflowTemplate(context, value);
  const errors = context.errors.getErrors();
  for (const { message } of errors) console.error(message);
  if (errors.length > 0) process.exitCode = 1;
  else console.log(`${name} is valid`);
}

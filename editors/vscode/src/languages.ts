// The documents that are served because of their language in the editor.

import type { TextDocument } from "vscode";

const YAML = [
  "yaml",
  "dockercompose",
  "github-actions-workflow",
  "helm",
  "ansible",
  "azure-pipelines",
  "home-assistant",
];
const JSON_FAMILY = ["json", "jsonc", "jsonl"];
const TABLES = ["csv", "tsv", "psv"];

/** Other schemes, such as the old side of a diff, would report each problem a second time. */
const SCHEMES = ["file", "untitled"];

export const documentSelector = [...YAML, ...JSON_FAMILY, ...TABLES].flatMap((language) =>
  SCHEMES.map((scheme) => ({ language, scheme })),
);

export function isTable(document: TextDocument): boolean {
  return TABLES.includes(document.languageId);
}

// The user's settings, in the form that the server takes.

import { homedir } from "node:os";
import * as vscode from "vscode";

const SECTION = "semi-ls";
/** The settings of Red Hat's YAML extension that carry over. */
const OF_YAML = ["schemas", "format", "validate", "completion", "hover"];

export function affectsServer(event: vscode.ConfigurationChangeEvent): boolean {
  const names = [SECTION, "json.schemas", ...OF_YAML.map((name) => `yaml.${name}`)];
  return names.some((name) => event.affectsConfiguration(name));
}

/** The manifest restricts this setting, so VS Code hides an untrusted workspace's value. */
export function serverPath(): string | undefined {
  const path = vscode.workspace.getConfiguration(SECTION).get<string>("server.path");
  return path?.replace(/^~(?=[\\/])/, homedir) || undefined;
}

export function serverSettings(): Record<string, object> {
  const all = vscode.workspace.getConfiguration();
  const own = vscode.workspace.getConfiguration(SECTION);
  return {
    [SECTION]: {
      limits: own.get("limits"),
      features: own.get("features"),
      languages: own.get("languages"),
      schemas: own.get("schemas"),
      format: own.get("format"),
      yamllint: own.get("yamllint"),
      // These two have application scope, which no file of a repository can reach.
      downloadSchemas: vscode.workspace.isTrusted && own.get("downloadSchemas"),
      schemaCatalog: own.get("schemaCatalog") || undefined,
      // Pushed findings arrive as soon as they are known, the slower ones in a second message.
      pullDiagnostics: false,
    },
    yaml: yamlSettings(),
    json: { schemas: all.get("json.schemas") },
  };
}

/** Beside Red Hat's extension, its switches are there to silence that one and not ours. */
function yamlSettings(): object {
  const yaml = vscode.workspace.getConfiguration("yaml");
  if (!vscode.extensions.getExtension("redhat.vscode-yaml")) {
    return Object.fromEntries(OF_YAML.map((name) => [name, yaml.get(name)]));
  }
  return { schemas: yaml.get("schemas"), format: { ...yaml.get<object>("format"), enable: true } };
}

/** Whether the user has turned a feature on for this very language. */
export function isAskedFor(language: string, feature: string): boolean {
  return (
    vscode.workspace.getConfiguration(SECTION).get(`languages.${language}.${feature}`) === true
  );
}

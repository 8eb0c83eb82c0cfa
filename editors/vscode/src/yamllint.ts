// Offers, once for each workspace, to switch on the rules of its yamllint configuration.

import * as vscode from "vscode";

const WAS_OFFERED = "yamllint.wasOffered";
const ACCEPT = "Switch On";

export async function offerYamllint(state: vscode.Memento): Promise<void> {
  const settings = vscode.workspace.getConfiguration("semi-ls");
  const chosen = settings.inspect("yamllint");
  if (state.get(WAS_OFFERED) || (chosen?.workspaceValue ?? chosen?.globalValue) !== undefined) {
    return;
  }
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (!(await Promise.all(folders.map(hasUnusedConfiguration))).includes(true)) {
    return;
  }
  await state.update(WAS_OFFERED, true);
  const answer = await vscode.window.showInformationMessage(
    "This project has a yamllint configuration. Show its findings as you type?",
    ACCEPT,
    "No",
  );
  if (answer === ACCEPT) {
    await settings.update("yamllint", true, vscode.ConfigurationTarget.Workspace);
  }
}

/** The key in `semi-ls.toml` would win over the setting. */
async function hasUnusedConfiguration(folder: vscode.WorkspaceFolder): Promise<boolean> {
  const read = (name: string) =>
    vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder.uri, name)).then(
      (bytes) => Buffer.from(bytes).toString(),
      () => undefined,
    );
  const texts = await Promise.all([".yamllint", ".yamllint.yaml", ".yamllint.yml"].map(read));
  const isSettled = /^\s*yamllint\s*=/m.test((await read("semi-ls.toml")) ?? "");
  return !isSettled && texts.some((text) => text !== undefined);
}

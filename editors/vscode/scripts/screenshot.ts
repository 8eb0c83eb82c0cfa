// Takes the README's picture. Run it through .ci/screenshot.

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, launch } from "../test/rig/editor.ts";

const MISTAKE = `          ports:
            - containerPort: 8080
          imagePullPolcy: Always
`;

const editor = await launch({
  settings: {
    "workbench.colorTheme": "Default Dark Modern",
    "editor.hover.above": false,
    "editor.stickyScroll.enabled": false,
  },
  prepare: (workspace) => appendFileSync(join(workspace, "deployment.yaml"), MISTAKE),
});
try {
  await editor.open("deployment.yaml", 20, 13);
  await editor.run("View: Close Primary Side Bar");
  await editor.page.setViewportSize({ width: 1000, height: 560 });
  await eventually(editor.squiggles, 1);
  await eventually(editor.breadcrumbs, /imagePullPolcy$/);
  await editor.page.getByText("Activating Extensions").waitFor({ state: "hidden" });
  await editor.run("Show or Focus Hover");
  await editor.page.locator(".monaco-hover", { hasText: "imagePullPolicy" }).waitFor();
  await editor.page.getByText("Checking for quick fixes").waitFor({ state: "hidden" });
  await editor.page.screenshot({ path: process.argv[2], animations: "disabled" });
} finally {
  await editor.close();
}

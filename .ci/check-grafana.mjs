// Checks the dashboards against Grafana's published schema. That comes as TypeScript types, so each
// dashboard is written out as a typed value, in which tsc finds unknown keys and impossible values.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const here = import.meta.dirname;
const dashboards = join(here, "../deploy/grafana/dashboards");

/** The types of the options of one kind of panel. */
function typesOf(kind) {
  const name = kind === "timeseries" ? "TimeSeries" : kind[0].toUpperCase() + kind.slice(1);
  const folder = `@grafana/schema/dist/esm/raw/composable/${kind.toLowerCase()}/panelcfg/x`;
  return `import("${folder}/${name}PanelCfg_types.gen")`;
}

// JSON has an enum's values and not its names, and Grafana fills in what is left out.
const lines = [
  `import type { Dashboard, Panel, RowPanel } from "@grafana/schema";
   type Json<T> = T extends string ? \`\${T}\` : T extends object ? { [K in keyof T]?: Json<T[K]> } : T;`,
];
const expect = (value, type) => lines.push(`(${JSON.stringify(value)}) satisfies Json<${type}>;`);
const files = readdirSync(dashboards);
for (const file of files) {
  const { panels, ...dashboard } = JSON.parse(readFileSync(join(dashboards, file), "utf8"));
  expect(dashboard, "Dashboard");
  for (const panel of panels) {
    expect(panel, panel.type === "row" ? "RowPanel" : "Panel");
    const custom = panel.fieldConfig?.defaults?.custom;
    if (panel.options) expect(panel.options, `${typesOf(panel.type)}.Options`);
    if (custom) expect(custom, `${typesOf(panel.type)}.FieldConfig`);
  }
}

const folder = mkdtempSync(join(here, "node_modules/.dashboards-"));
try {
  const source = join(folder, "dashboards.ts");
  writeFileSync(source, lines.join("\n"));
  const options = "--noEmit --strict --skipLibCheck --module preserve --target es2022";
  execFileSync(join(here, "node_modules/.bin/tsc"), [...options.split(" "), source], {
    stdio: "inherit",
    cwd: here,
  });
  console.log(`ok: ${files.length} dashboards fit Grafana's schema`);
} finally {
  rmSync(folder, { recursive: true });
}

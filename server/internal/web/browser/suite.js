import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { eventually, launch, open } from "./chromium.js";
import { Server } from "./server.js";

/** Gives the tests of one file a server and a browser. */
export function suite(...chromiumFlags) {
  const server = new Server();
  let browser;
  before(async () => {
    await server.start();
    browser = await launch(...chromiumFlags);
  });
  after(async () => {
    await browser?.close();
    await server.remove();
  });
  /** Opens a view such as "#/new", or a whole URL. */
  const visit = (t, where, options) => open(t, browser, where.startsWith("#") ? `${server.url}/${where}` : where, options);
  const storedRun = (page) => server.call(`/v1/runs/${page.url().split("/").at(-1)}?includeInstance=true`);
  /** Presses Start, and returns the instance that the server got. */
  async function startedInstance(page) {
    await press(page, "Start run");
    await page.waitForURL(/#\/runs\//);
    return (await storedRun(page)).instance;
  }
  /** The instance of OUTLINE, from 1 March 2027 on. */
  async function outlined(terms) {
    const content = Buffer.from(OUTLINE).toString("base64");
    const given = { startDate: "2027-03-01", payments: 4, ...terms };
    return (await server.call("/v1/import", { filename: "depot.csv", content, terms: given })).instance;
  }
  return { server, visit, storedRun, startedInstance, outlined };
}

/** Nine activities that cost 1,390,000. */
export const SCHEDULE = `ID,Name,Duration,Predecessors,Cost
1,Site set-up,5d,,40000
2,Foundations,12d,1,180000
3,Frame,20d,2,420000
4,Drains,8d,1,65000
5,Roof,10d,3,150000
6,Windows,9d,3SS+10d,98000
7,Services,15.5d,5,210000
8,Finishes,14d,"6,7",175000
9,Landscaping,7d,"4,5",52000
`;

/** The same work in three packages, and four times as long. */
export const OUTLINE = `ID,Name,Outline level,Duration,Predecessors,Cost
G,Groundworks,1,,,
1,Site set-up,2,20d,,40000
2,Foundations,2,48d,1,180000
4,Drains,2,32d,1,65000
S,Shell,1,,,
3,Frame,2,80d,2,420000
5,Roof,2,40d,3,150000
6,Windows,2,36d,3SS+40d,98000
F,Fit-out,1,,,
7,Services,2,62d,5,210000
8,Finishes,2,56d,"6,7",175000
9,Landscaping,2,28d,"4,5",52000
`;

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export const field = (page, label) => page.getByLabel(label, { exact: true });

/** Opens folded parts of the page. */
export async function unfold(page, ...titles) {
  for (const title of titles) await page.locator("details:not([open]) > summary", { hasText: title }).click();
}

/** Chooses a plain solve, and opens every field. */
export async function atFixedPrice(page) {
  await page.getByRole("radio", { name: /fixed price/ }).check();
  await unfold(page, "All other terms", "Search settings");
}

/** Adds work to a stage, by keyboard. */
export async function pickWork(row, words) {
  await field(row, "Due when complete").fill(words);
  await field(row, "Due when complete").press("Enter");
}

export const stageRow = (page, index) => page.locator(".stages > li").nth(index);

/** Types into a field and leaves it, as a user does. */
export async function enter(page, label, text) {
  await field(page, label).fill(text);
  await field(page, label).blur();
}

/** The box of a field, with its error, its hint and its value in force. */
export const around = (scope, label) => field(scope, label).locator("..");

export async function assertFault(scope, label, pattern) {
  await eventually(async () => assert.match(await around(scope, label).locator(".error").innerText(), pattern));
  assert.equal(await field(scope, label).getAttribute("aria-invalid"), "true");
}

export const assertInForce = (page, label, pattern) =>
  eventually(async () => assert.match(await around(page, label).locator(".in-force").innerText(), pattern));

/** The texts in one column of a table. */
export const column = (page, table, title) => page.locator(`${table} td[data-label="${title}"]`).allInnerTexts();

export const heading = (page, name) => page.getByRole("heading", { name }).waitFor();

/** A headline figure, such as "Client NPV", of the page or of a report. */
export const figure = (page, label) => page.locator(".figures > div", { hasText: label }).locator(".value").innerText();

export function upload(page, name, text, label = "Project file") {
  return field(page, label).setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(text) });
}

export async function download(page, format) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, format)]);
  return { name: file.suggestedFilename(), content: readFileSync(await file.path()) };
}

/** The points of each series in a chart, and where on its canvas they are drawn. */
export function plotted(canvas) {
  return canvas.evaluate((element) => {
    const chart = Chart.getChart(element);
    return chart.data.datasets.map(({ data }, series) =>
      data.map(({ x, y }, i) => {
        const drawn = chart.getDatasetMeta(series).data[i];
        return { x, y, position: { x: drawn.x, y: drawn.y } };
      }),
    );
  });
}

/** A date as the page writes it. */
export function day(isoDate) {
  const [, date, month, year] = new Date(isoDate).toUTCString().split(" ");
  return `${Number(date)} ${month} ${year}`;
}

/** A sum of a project too large for cents to show. */
export const sum = (x) => Math.round(x).toLocaleString("en-US");

export const money = (x) => x.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

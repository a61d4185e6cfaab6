import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import { launch, open } from "./chromium.js";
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
  return { server, visit };
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export const field = (page, label) => page.getByLabel(label, { exact: true });

export const heading = (page, name) => page.getByRole("heading", { name }).waitFor();

/** A headline figure, such as "Client NPV", of the page or of a report. */
export const figure = (page, label) => page.locator(".figures > div", { hasText: label }).locator(".value").innerText();

export function upload(page, name, text) {
  return field(page, "Project file").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(text) });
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

export const money = (x) => x.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

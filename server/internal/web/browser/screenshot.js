// Takes the README's picture: `make screenshot`.

import { launch } from "./chromium.js";
import { Server } from "./server.js";
import { enter, field, press, unfold } from "./suite.js";

const [schedule, picture] = process.argv.slice(2);
const server = await new Server().start();
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, deviceScaleFactor: 1.5 });
  page.setDefaultTimeout(300_000);
  await page.goto(`${server.url}/#/new`);
  await field(page, "Project file").setInputFiles(schedule);
  await enter(page, "Contract price", "7,000,000");
  await enter(page, "Client's return", "10,000,000");
  // A count of contracts gives the same picture on any machine.
  await unfold(page, "Search settings");
  await enter(page, "Iteration limit", "20");
  await press(page, "Propose the contract");
  await page.locator(".gantt .bar").first().waitFor();
  const { y, height } = await page.getByRole("region", { name: "What each clause is worth" }).boundingBox();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: picture, fullPage: true, clip: { x: 0, y: 0, width: 1280, height: y + height + 14 } });
} finally {
  await browser.close();
  await server.remove();
}

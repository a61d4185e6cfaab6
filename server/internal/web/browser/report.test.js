import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { paysched } from "./server.js";
import { download, figure, heading, press, suite, upload } from "./suite.js";

const { server, visit } = suite();

const HOSTILE = `<script>window.hacked = 1</script><img src=x onerror="window.hacked = 1">`;

const cells = (page, selector) => page.locator(selector).evaluateAll((all) => all.map((cell) => cell.textContent.trim()));

const ganttRows = (page) =>
  page
    .locator(".gantt tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll("td:not(.timeline)")].map((cell) => cell.textContent.trim()).join("|")).sort(),
    );

async function openReportOf(t, page) {
  const file = join(server.folder, "downloaded.html");
  writeFileSync(file, (await download(page, "Report")).content);
  return visit(t, pathToFileURL(file).href);
}

test("an activity named <script> shows as text in the page and in the report", async (t) => {
  const modes = [
    { duration: 2, cost: 5, name: HOSTILE },
    { duration: 1, cost: 50 },
  ];
  const activities = [{ id: "<b>", name: HOSTILE, earnedValue: 10, modes }];
  const instance = {
    name: HOSTILE,
    currency: "<i>",
    activities,
    terms: { payments: 2, paymentRatio: 1, clientReturn: 20, deadline: 2 },
  };
  const page = await visit(t, "#/new");
  await upload(page, "<u>.json", JSON.stringify(instance));
  await heading(page, HOSTILE);
  await press(page, "Start run");
  await heading(page, "Proven best");

  for (const shown of [page, await openReportOf(t, page)]) {
    assert.deepEqual(await cells(shown, "h1, td.activity, td.mode"), [HOSTILE, `<b> ${HOSTILE}`, HOSTILE]);
    assert.equal(await figure(shown, "Client NPV"), "<i>10.00");
    assert.equal(await shown.locator("main :is(script, img, b, i, u)").count(), 0);
    assert.equal(await shown.evaluate(() => window.hacked), undefined);
  }
  await page.getByRole("link", { name: "Runs", exact: true }).click();
  await page.getByRole("link", { name: HOSTILE }).waitFor();
});

for (const example of ["paper", "construction"]) {
  test(`the page and the report say the same about the ${example} example`, async (t) => {
    const instance = await server.example(example);
    instance.terms.contractorFloor = undefined;
    const page = await visit(t, `#/runs/${await server.firstPlan(instance)}`);
    const report = await openReportOf(t, page);
    const parts = [
      ".verdict > :is(h2, p:first-of-type)",
      ".figures :is(.client, .contractor) .value",
      ".terms > div:not(:first-child) > *",
      ".exhibit td.number:nth-last-child(2)",
    ];
    for (const part of parts) {
      const written = await cells(report, part);
      assert.ok(written.length > 1, part);
      assert.deepEqual(await cells(page, part), written);
    }
    // The page lists packages as the file does, and the report by their start.
    assert.deepEqual(await ganttRows(page), await ganttRows(report));
  });
}

test("--output report.html writes a styled report that prints in light colours", async (t) => {
  const [project, file] = ["project.json", "report.html"].map((name) => join(server.folder, name));
  writeFileSync(project, JSON.stringify(await server.example("paper")));
  paysched("solve", project, "--threads", "1", "--output", file);
  const report = await visit(t, pathToFileURL(file).href, { colorScheme: "dark", offline: true });
  await heading(report, "Proven best for the client");
  assert.equal(await report.locator("path.line:is(.work, .spent, .received):visible").count(), 3);
  assert.equal(await report.locator(".gantt .bar:visible").count(), 20);

  const ink = () => report.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).color)[0]));
  assert.ok((await ink()) > 200);
  await report.emulateMedia({ media: "print" });
  assert.ok((await ink()) < 50);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { column, day, download, field, figure, heading, money, press, SCHEDULE, suite, sum } from "./suite.js";

const { server, visit } = suite();

async function depot(terms = {}) {
  const content = Buffer.from(SCHEDULE).toString("base64");
  const given = { preset: "typical", startDate: "2027-03-01", payments: 4, ...terms };
  return (await server.call("/v1/import", { filename: "depot.csv", content, terms: given })).instance;
}

const cents = (text) => Math.round(100 * Number(text.replaceAll(",", "")));

test("a plan opens with its payment schedule, which adds up to the price", async (t) => {
  const instance = await depot({ advance: "10%" });
  const { id, result } = await server.solve(instance);
  const page = await visit(t, `#/runs/${id}`, { viewport: { width: 1366, height: 768 } });
  await heading(page, "Payment schedule");
  assert.equal(await page.getByRole("region").first().getAttribute("aria-label"), "Payment schedule");
  assert.ok((await page.locator(".exhibit tbody tr").first().boundingBox()).y < 700);

  const { exhibit, contractPrice, plan, verdict } = (await server.call("/v1/evaluate", { instance, result })).evaluation;
  assert.deepEqual(await column(page, ".exhibit", "No."), ["", "1", "2", "3", "4", ""]);
  const amounts = await column(page, ".exhibit", "Amount");
  assert.deepEqual(
    amounts,
    exhibit.map(({ amount }) => money(amount)),
  );
  assert.equal(
    amounts.map(cents).reduce((a, b) => a + b),
    Math.round(100 * contractPrice),
  );
  assert.deepEqual(
    await column(page, ".exhibit", "Money arrives"),
    exhibit.map(({ arrivalDate }) => day(arrivalDate)),
  );
  assert.equal(await figure(page, "Longest gap"), `${plan.longestGap} working days`);
  assert.equal(await figure(page, "Finish"), day(plan.finishDate));
  await heading(page, verdict.headline);

  const cutDates = await page.locator(".gantt td.when").evaluateAll((cells) =>
    cells.filter((cell) => {
      const text = document.createRange();
      text.selectNodeContents(cell);
      const room = cell.getBoundingClientRect().width - 2 * Number.parseFloat(getComputedStyle(cell).paddingRight);
      return text.getBoundingClientRect().width > room;
    }),
  );
  assert.equal(cutDates.length, 0);
  await page.setViewportSize({ width: 360, height: 740 });
  assert.ok(await page.locator(".exhibit").evaluate((table) => table.getBoundingClientRect().right <= innerWidth));
});

test("a result as the first release stored it shows every figure", async (t) => {
  const instance = await server.example("paper");
  const { id, result } = await server.solve(instance);
  const kept = new Set(
    `status stopReason clientBound iterations plan elapsed clientNpv contractorNpv responseProven contractorBound
     payments events activities event time amount date id mode start startDate`.split(/\s+/),
  );
  const old = JSON.parse(JSON.stringify(result, [...kept]));
  old.plan.activities = result.plan.activities;
  const page = await visit(t, "#/");
  await page.route(`**/v1/runs/${id}/watch*`, () => {});
  await page.route(`**/v1/runs/${id}?*`, async (route) => {
    const answer = await (await route.fetch()).json();
    await route.fulfill({ json: { ...answer, run: { ...answer.run, result: old } } });
  });
  await page.goto(`${server.url}/#/runs/${id}`);
  await heading(page, "Proven best for the client");
  assert.equal(await figure(page, "Finish"), `${result.plan.finish} periods`);
  assert.equal(await figure(page, "Peak funding need"), money(result.plan.peakFunding));
  assert.equal((await column(page, ".exhibit", "Amount")).length, result.plan.payments.length);
});

test("when no plan passes the rules, the closest is shown with its misses and cannot be downloaded", async (t) => {
  const { id, result } = await server.solve(await depot({ fundingLimit: "1%" }));
  const page = await visit(t, `#/runs/${id}`);
  await heading(page, "The closest plan");
  await page.locator(".verdict.bad", { hasText: result.closestPlan.ruleMisses[0].description }).waitFor();
  assert.equal(await figure(page, "Peak funding need"), sum(result.closestPlan.peakFunding));
  assert.equal(await page.getByRole("button", { name: /Excel/ }).count(), 0);
});

test("an activity whose dates cannot be kept is named", async (t) => {
  const instance = await depot();
  instance.activities[4].latestFinish = 10;
  const page = await visit(t, `#/runs/${(await server.solve(instance)).id}`);
  await page.locator(".verdict.bad", { hasText: "Roof" }).waitFor();
});

test("the comparison shows every way to pay, opens each plan, and goes into the report", async (t) => {
  const instance = await depot({ milestones: [{ name: "Mobilisation", activities: ["1"], amount: "30%" }] });
  const page = await visit(t, `#/runs/${(await server.solve(instance)).id}`);
  const answered = page.waitForResponse("**/v1/compare");
  await page.getByRole("link", { name: "Compare" }).click();
  const { rows, winner, conclusion, contract } = (await (await answered).json()).comparison;
  await page.getByText(conclusion).waitFor();
  assert.equal(rows.length, 7);

  const plans = rows.map(({ result }) => result.plan ?? result.closestPlan);
  const expected = {
    "Client NPV": (plan) => sum(plan.clientNpv),
    "Contractor NPV": (plan) => sum(plan.contractorNpv),
    Finish: (plan) => day(plan.finishDate),
    "Peak funding": (plan) => sum(plan.peakFunding),
    "Longest gap (working days)": (plan) => String(plan.longestGap),
    "Break-even price": (plan) => sum(plan.breakEven.price),
  };
  for (const [title, write] of Object.entries(expected))
    assert.deepEqual(await column(page, ".comparison", title), plans.map(write));
  assert.deepEqual(
    (await column(page, ".comparison", "Client NPV at that price")).map((text) => text.split("\n")[0]),
    plans.map(({ breakEven }) => sum(breakEven.clientNpv)),
  );
  assert.match((await column(page, ".comparison", "Rules missed"))[0], /Longest gap/);
  await page.getByText("This comparison assumes certain durations").waitFor();
  assert.equal((await column(page, ".comparison", "Proven"))[0], "Response");
  const best = rows.find(({ kind }) => kind === winner);
  await page.locator("tr.picked", { hasText: `${best.name} Wins` }).waitFor();
  const exported = page.waitForRequest("**/v1/export");
  assert.match((await download(page, "Download the winning contract")).name, /\.xlsx$/);
  assert.deepEqual((await exported).postDataJSON().instance, contract);

  const draft = rows.find(({ kind }) => kind === "COMPARISON_KIND_DRAFT");
  await press(page, draft.name);
  await page.locator(".exhibit").getByText("Mobilisation").waitFor();
  const report = String((await download(page, "Report")).content);
  for (const { name } of rows) assert.ok(report.includes(name.replaceAll("'", "&#39;")), name);

  await page.reload();
  await page.getByText(conclusion).waitFor();
});

test("a deadline sweep gives dates beside periods", async (t) => {
  const page = await visit(t, `#/runs/${(await server.solve(await depot())).id}/what-if/deadline`);
  for (const [label, text] of Object.entries({ From: "80", To: "85", Step: "5" })) await field(page, label).fill(text);
  await press(page, "Run sweep");
  await page.locator(".points tbody tr").nth(1).waitFor();
  assert.deepEqual(await column(page, ".points", "Date"), ["18 Jun 2027", "25 Jun 2027"]);
});

test("a frontier gives break-even prices, marks unproven rows, and says when it is thinned", async (t) => {
  const page = await visit(t, `#/runs/${(await server.solve(await depot({ maxGap: "none" }))).id}/what-if/frontier`);
  let plans;
  // No small project has so long a frontier, or so hard a response.
  await page.route("**/v1/frontier", async (route) => {
    const { frontier } = await (await route.fetch()).json();
    plans = frontier.plans.map((plan, i) => ({ ...plan, responseProven: i > 0 }));
    await route.fulfill({ json: { frontier: { ...frontier, plans, thinned: true, complete: false } } });
  });
  await press(page, "Find the frontier");
  await heading(page, /thinned/);
  assert.deepEqual(
    await column(page, ".points", "Break-even price"),
    plans.map(({ breakEven }) => sum(breakEven.price)),
  );
  assert.deepEqual((await column(page, ".points", "Response")).slice(0, 2), ["Unproven", "Proven"]);
  const [hollow, filled] = await page.locator(".tall canvas").evaluate((canvas) =>
    Chart.getChart(canvas)
      .getDatasetMeta(0)
      .data.map(({ options }) => options.backgroundColor),
  );
  assert.notEqual(hollow, filled);
});

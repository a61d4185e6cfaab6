import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./chromium.js";
import { assertFault, column, day, download, field, plotted, press, suite, sum, upload } from "./suite.js";

const { server, visit, outlined } = suite();

async function openPlan(t) {
  const { packages } = await outlined({});
  const shell = { name: "Weathertight", packages: [packages.find(({ name }) => name === "Shell").id], amount: "work" };
  const instance = await outlined({ milestones: [{ name: "In the ground", activities: ["2"], amount: "work" }, shell] });
  const { id, result } = await server.solve(instance);
  const page = await visit(t, `#/runs/${id}`);
  await page.locator(".gantt .bar").first().waitFor();
  return { page, instance, result, curve: page.getByRole("img", { name: /^Work, cost and payments/ }) };
}

const values = (points) => points.map(({ y }) => y);

test("work, cost and payments share a chart, which a simulation gives a band", async (t) => {
  const { page, instance, result, curve } = await openPlan(t);
  const { evaluation } = await server.call("/v1/evaluate", { instance, result });
  const [work, paid, cost, noBand] = await plotted(curve);
  assert.deepEqual(
    [work, paid, cost].map(values),
    ["workValue", "paid", "cost"].map((key) => evaluation.curve.map((point) => point[key])),
  );
  assert.deepEqual(noBand, []);

  await field(page, "Spread of durations").fill("3");
  await press(page, "Simulate");
  await assertFault(page, "Spread of durations", /2/);
  await field(page, "Spread of durations").fill("high");
  await field(page, "Draws").fill("500");
  await press(page, "Simulate");
  await page.getByText("From 500 draws").waitFor();
  const simulation = await server.simulate({ instance: { ...instance, uncertainty: { spread: 0.6 } }, draws: 500 });
  const [clientNpv, , finish] = await column(page, ".ranges-figure", "P80");
  assert.deepEqual([clientNpv, finish], [sum(simulation.clientNpv.p80), day(simulation.finish.dates.p80)]);
  const [low, high] = (await plotted(curve)).slice(3);
  const months = simulation.paidByMonth.slice(0, low.length);
  assert.ok(months.length > 12);
  assert.deepEqual([values(low), values(high)], [months.map(({ paid }) => paid.p10), months.map(({ paid }) => paid.p90)]);
  assert.match(String((await download(page, "Report")).content), /P80/);
});

test("real durations are replayed", async (t) => {
  const { page } = await openPlan(t);
  await upload(page, "actual.csv", "ID,Actual duration\n8,156\n", "Real durations");
  await press(page, "Simulate");
  // 250 working days of work come before the finishes, and the project starts on Monday 1 March 2027.
  await eventually(async () => assert.equal((await column(page, ".ranges-figure", "On these durations"))[2], "18 Sep 2028"));
});

test("the Gantt chart groups by package, and marks each stage on what it names", async (t) => {
  const { page } = await openPlan(t);
  const row = (name) => page.locator(".gantt tbody tr", { has: page.getByText(name, { exact: true }) });
  const marks = (name) => row(name).locator(".paid").allTextContents();
  assert.deepEqual(await page.locator(".gantt .package .activity").allInnerTexts(), ["Groundworks", "Shell", "Fit-out"]);
  assert.deepEqual([await marks("Foundations"), await marks("Shell"), await marks("Groundworks")], [["1"], ["2"], []]);

  await row("Groundworks").getByRole("button").press("Enter");
  assert.equal(await row("Foundations").count(), 0);
  assert.deepEqual(await marks("Groundworks"), ["1"]);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./chromium.js";
import { paysched } from "./server.js";
import {
  assertInForce,
  atFixedPrice,
  column,
  download,
  field,
  figure,
  heading,
  money,
  plotted,
  press,
  SCHEDULE,
  suite,
  unfold,
  upload,
} from "./suite.js";

const { server, visit, storedRun, outlined } = suite();

const runOf = async (page) => (await storedRun(page)).run;
const clientChart = (page) => page.getByRole("img", { name: "Client NPV: best so far" });
const chartEnd = async (page) => (await plotted(clientChart(page)))[0].at(-1);

/** The paper's tabu search proves nothing, so it runs until it is stopped. */
async function startEndless() {
  const instance = await server.example("paper");
  instance.terms.contractorFloor = undefined;
  const options = { algorithm: "ALGORITHM_TABU", budget: { timeLimit: "600s" } };
  return (await server.call("/v1/runs", { instance, options })).run.id;
}

test("an uploaded schedule is solved, watched, given more time, cancelled and downloaded", async (t) => {
  const page = await visit(t, "#/new");
  await upload(page, "depot.csv", SCHEDULE);
  await heading(page, /\d warnings?/);
  await atFixedPrice(page);
  await field(page, "Start from").selectOption("");
  await assertInForce(page, "Retention", /^10%.* default$/);
  await field(page, "Payments").fill("4");
  await field(page, "Start date").fill("2027-03-01");
  await field(page, "Method").selectOption("ALGORITHM_TABU");
  await field(page, "Search time").fill("10 min");
  await press(page, "Start run");

  await clientChart(page).waitFor();
  const picture = () => clientChart(page).evaluate((canvas) => canvas.toDataURL());
  const [before, pictureBefore] = [await chartEnd(page), await picture()];
  await eventually(async () => assert.ok((await chartEnd(page)).x > before.x && (await picture()) !== pictureBefore));

  await field(page, "Search time").fill("1 h 30 min");
  await press(page, "Change search time");
  await page.getByText("of 1 h 30 min").waitFor();
  assert.equal((await runOf(page)).options.budget.timeLimit, "5400s");

  await press(page, "Cancel run");
  await heading(page, "A valid plan, not proven best");
  await page.getByText("The search was cancelled.").waitFor();
  const { state, result } = await runOf(page);
  assert.equal(state, "RUN_STATE_CANCELLED");
  const expected = result.plan.payments.map(({ amount }) => money(amount));
  assert.deepEqual(await column(page, ".exhibit", "Amount"), expected);
  assert.equal(expected.length, 4);
  assert.equal(await page.locator(".gantt .bar").count(), 9);

  await eventually(async () =>
    assert.equal(JSON.parse((await download(page, "JSON")).content).stopReason, "STOP_REASON_CANCELLED"),
  );
  const workbook = await download(page, "Excel");
  assert.match(workbook.name, /\.xlsx$/);
  assert.equal(workbook.content.toString("latin1", 0, 4), "PK\x03\x04");
  for (const format of ["CSV", "Project XML", "Report"])
    assert.match(String((await download(page, format)).content), /Landscaping/);
});

test("a reload, a restart of the server and a resume lose nothing", async (t) => {
  const id = await startEndless();
  const page = await visit(t, `#/runs/${id}`);
  const improvements = async () => (await plotted(clientChart(page)))[0].slice(0, -1).map(({ y }) => y);
  const seen = await eventually(async () => {
    const values = await improvements();
    assert.ok(values.length >= 2);
    return values;
  });
  const keepsWhatWasSeen = async () => assert.deepEqual((await improvements()).slice(0, seen.length), seen);

  await server.stop();
  await page.getByText("Reconnecting").waitFor();
  const stoppedAt = (await chartEnd(page)).x;
  await server.start();
  await page.getByText("Reconnecting").waitFor({ state: "hidden" });
  await eventually(async () => assert.ok((await chartEnd(page)).x > stoppedAt));
  await keepsWhatWasSeen();

  await press(page, "Cancel run");
  await page.getByText("The search was cancelled.").waitFor();
  const whole = await eventually(async () => {
    assert.equal((await chartEnd(page)).y, (await runOf(page)).result.plan.clientNpv);
    return improvements();
  });
  await page.reload();
  await heading(page, "Payment schedule");
  await page.getByRole("heading", { name: "Search" }).click();
  await eventually(async () => assert.deepEqual(await improvements(), whole));

  const cancelledAt = (await chartEnd(page)).x;
  await press(page, "Resume");
  await heading(page, "Searching");
  await eventually(async () => assert.ok((await chartEnd(page)).x > cancelledAt));
  await keepsWhatWasSeen();
  await field(page, "Iteration limit").fill("1");
  await press(page, "Change search time");
  await page.getByText("The search used up its iterations.").waitFor();
});

test("the paper's example is started by keyboard, proven, and said to be on a fitted network", async (t) => {
  const page = await visit(t, "#/new");
  const tabTo = (text) =>
    eventually(async () => {
      await page.keyboard.press("Tab");
      // Only a button counts: a new view takes the focus as a whole, with all its text.
      assert.match((await page.locator("button:focus").allInnerTexts()).join(), text);
    });
  await tabTo(/not the paper's own network/);
  await page.keyboard.press("Enter");
  await field(page, "Payments").waitFor();
  await tabTo(/^Start run$/);
  await page.keyboard.press("Enter");

  await heading(page, "Proven best for the client");
  await page.getByText("not the paper's own network").waitFor();
  const { result } = await runOf(page);
  assert.equal(result.status, "STATUS_OPTIMAL");
  assert.equal(await figure(page, "Client NPV"), money(result.plan.clientNpv));
  assert.equal(await page.getByRole("button", { name: "Resume" }).count(), 0);

  const { evaluation } = await server.call("/v1/evaluate", { instance: await server.example("paper"), plan: result.plan });
  assert.equal(await figure(page, "Peak funding need"), money(evaluation.peakFunding));
  await unfold(page, "Show each party's balance");
  const [balance, [peak]] = await plotted(page.getByRole("img", { name: /^Contractor: payments less costs/ }));
  assert.equal(peak.y, -evaluation.peakFunding);
  assert.equal(balance.at(-1).y, evaluation.cashFlow.at(-1).contractorBalance);
});

test("a verdict appears only together with its plan", async (t) => {
  const id = await startEndless();
  const page = await visit(t, "#/");
  const held = [];
  await page.route("**/v1/evaluate", (route) => held.push(route));
  await page.goto(`${server.url}/#/runs/${id}`);
  await eventually(() => assert.ok(held.length));
  await press(page, "Cancel run");
  await page.getByRole("button", { name: "Resume" }).waitFor();
  assert.equal(await page.getByText("A valid plan").count(), 0);

  await page.unroute("**/v1/evaluate");
  await Promise.allSettled(held.map((route) => route.continue()));
  await heading(page, "A valid plan");
  assert.equal(await figure(page, "Client NPV"), money((await runOf(page)).result.plan.clientNpv));
});

test("the list shows a run as it starts and ends, and a run can be deleted", async (t) => {
  const page = await visit(t, "#/");
  await heading(page, /^Runs$/);
  const id = await startEndless();
  const row = page.locator(`tr[data-run="${id}"]`);
  await row.getByText("Running").waitFor();
  await row.getByRole("link").focus();
  await server.call(`/v1/runs/${id}/cancel`, {});
  await row.getByText("Cancelled").waitFor();

  await page.keyboard.press("Enter");
  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "Delete");
  await heading(page, /^Runs$/);
  await assert.rejects(server.call(`/v1/runs/${id}`), /404/);
});

test("200 activities fit a narrow screen, and can be searched", async (t) => {
  const instance = JSON.parse(paysched("generate", "project", "--activities", "200"));
  instance.terms.contractorFloor = undefined;
  const page = await visit(t, `#/runs/${await server.firstPlan(instance)}`, {
    viewport: { width: 360, height: 740 },
    colorScheme: "dark",
  });
  await eventually(async () => assert.equal(await page.locator(".gantt .bar:visible").count(), 200));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok(await page.locator(".gantt").evaluate((table) => table.getBoundingClientRect().right <= innerWidth));

  await press(page, "Overview");
  assert.ok((await page.locator(".gantt").boundingBox()).height < 740);

  const { id, name } = instance.activities.at(-1);
  await field(page, "Find an activity").fill(`${id} ${name ?? ""}`);
  assert.equal(await page.locator(".gantt .bar").count(), 1);

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await field(page, "Theme").selectOption("light");
  await page.reload();
  assert.notEqual(await background(), dark);
});

test("the list tells a project's runs apart, and calls no draft best", async (t) => {
  const draft = await server.solve(await outlined({ milestones: [{ name: "Frame", activities: ["3"], amount: "30%" }] }));
  const solved = await server.solve(await outlined({}));
  const page = await visit(t, "#/");
  const [draftRow, solvedRow] = await Promise.all(
    [draft, solved].map(({ id }) => page.locator(`tr[data-run="${id}"]`).innerText()),
  );
  assert.notEqual(draft.subtitle, solved.subtitle);
  assert.ok(draftRow.includes(draft.subtitle) && solvedRow.includes(solved.subtitle));
  assert.match(solvedRow, /Proven best/);
  assert.doesNotMatch(draftRow, /best/i);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./chromium.js";
import {
  around,
  assertFault,
  assertInForce,
  atFixedPrice,
  column,
  day,
  download,
  enter,
  field,
  heading,
  money,
  pickWork,
  press,
  SCHEDULE,
  stageRow,
  suite,
  unfold,
  upload,
} from "./suite.js";

const { server, visit, storedRun, startedInstance } = suite();

/** The schedule, priced at 1,390,000 × 1.2 = 1,668,000. */
async function openSchedule(t) {
  const page = await visit(t, "#/new");
  await upload(page, "depot.csv", SCHEDULE);
  await atFixedPrice(page);
  await enter(page, "Start date", "2027-03-01");
  await enter(page, "Markup on cost", "20%");
  await assertInForce(page, "Contract price", /^1,668,000.00\s*$/);
  return page;
}

async function typePayment(row, name, work, amount) {
  await enter(row, "Stage's name", name);
  for (const words of work) await pickWork(row, words);
  await enter(row, "Amount or share", amount);
}

test("every contract term of the API has a field with a line that explains it", async (t) => {
  const page = await visit(t, "#/new");
  await upload(page, "depot.csv", SCHEDULE);
  await heading(page, "Price and terms");
  const { definitions } = await server.call("/openapi.json");
  const [, contractTerms] = Object.entries(definitions).find(([name]) => name.endsWith("ContractTerms"));
  const { terms } = await server.call("/lib/terms.json");
  assert.deepEqual(terms.map(({ jsonName }) => jsonName).sort(), Object.keys(contractTerms.properties).sort());
  for (const { flag, label } of terms) {
    if (flag) assert.match(await around(page, label).locator("> small.muted").textContent(), /^.{20,}\.$/, label);
  }
  await unfold(page, "All other terms");
  assert.doesNotMatch(await page.locator("form").innerText(), /Default: none|budget|--[a-z]/i);
});

test("an uploaded schedule starts with the typical contract, and each term can be changed", async (t) => {
  const page = await openSchedule(t);
  assert.equal(await field(page, "Payments are based on").inputValue(), "PAYMENT_BASIS_STAGES");
  await assertInForce(page, "Client's rate", /^6% a year/);
  await assertInForce(page, "Contractor's rate", /^10% a year/);
  await assertInForce(page, "Retention", /^5%/);

  await enter(page, "Payment delay", "a while");
  await assertFault(page, "Payment delay", /a while/);
  const typed = {
    "Payment delay": "10wd",
    "Client's rate": "8",
    Advance: "10%",
    "Retention held for defects": "25%",
    "Defects period": "100wd",
    "Target finish": "80",
    "Damages a day": "none",
    "Bonus a day": "1,000",
    "Overhead a day": "500",
    "Least payment": "1%",
    "Longest gap": "60wd",
    "Funding limit": "900,000",
    Payments: "4",
  };
  for (const [label, text] of Object.entries(typed)) await field(page, label).fill(text);
  await field(page, "Costs fall").selectOption("false");
  await enter(page, "Cost due at start", "30");
  await assertInForce(page, "Client's rate", /^8% a year\s*$/);

  const { terms } = await startedInstance(page);
  const expected = {
    paymentDelay: 10,
    advanceRatio: 0.1,
    defectsShare: 0.25,
    defectsPeriod: 100,
    targetFinish: 80,
    damagesPerPeriod: 0,
    minPayment: 16_680,
    maxPaymentGap: 60,
    fundingLimit: 900_000,
    spreadCosts: false,
    costShareAtStart: 0.3,
  };
  assert.deepEqual({ ...terms, ...expected }, terms);
  assert.ok(terms.bonusPerPeriod >= 1000 && terms.overheadPerPeriod >= 500);
  await page.getByRole("region", { name: "Terms in force" }).getByText("8% a year").waitFor();
  await page
    .getByRole("region", { name: "Notes" })
    .getByText(/client's return/i)
    .waitFor();
});

test("a typical rule that the schedule cannot keep is loosened, and said to be", async (t) => {
  const page = await visit(t, "#/new");
  const rows = ["1,Survey,2,,100", "2,Dig,2,1,100", "3,Pile,2,2,100", "4,Cap,2,3,100", "5,Wait,2,4,100", "6,Build,90,5,100"];
  await upload(page, "lopsided.csv", ["ID,Name,Duration,Predecessors,Cost", ...rows].join("\n"));
  await atFixedPrice(page);
  await assertInForce(page, "Longest gap", /^90 working days.* loosened to fit$/);
  await assertInForce(page, "Least payment", / typical$/);
  assert.match(await page.locator("details.verdict").textContent(), /longest gap is raised/);
});

test("a typed draft is checked row by row, valued, and shown to pay ahead", async (t) => {
  const page = await openSchedule(t);
  await field(page, "Payments are based on").selectOption({ label: "My own draft" });
  await press(page, "Start run");
  await assertFault(stageRow(page, 0), "Due when complete", /Enter a payment/);

  await enter(page, "Longest gap", "none");
  await typePayment(stageRow(page, 0), "Mobilisation", ["site set-up"], "30%");
  await press(page, "Add a stage");
  await typePayment(stageRow(page, 1), "Weathertight", ["5", "6", "drains"], "plenty");
  await assertFault(stageRow(page, 1), "Amount or share", /plenty/);
  await enter(stageRow(page, 1), "Amount or share", "500,000");
  await press(page, "Remove 4 Drains");

  const instance = await startedInstance(page);
  assert.deepEqual(
    instance.terms.milestones.map(({ name, events, amount }) => ({ name, events, amount })),
    [
      { name: "Mobilisation", events: ["1.finish"], amount: 500_400 },
      { name: "Weathertight", events: ["5.finish", "6.finish"], amount: 500_000 },
    ],
  );
  await heading(page, "Paid ahead of the work");
  const [first] = (await storedRun(page)).run.result.plan.payments;
  assert.ok(first.paidAhead > 0);
  const firstOf = async (title) => (await column(page, ".ahead", title))[0];
  assert.deepEqual([await firstOf("Falls due"), await firstOf("Paid ahead by")], [day(first.date), money(first.paidAhead)]);

  await page.getByRole("link", { name: "What if" }).click();
  await heading(page, "What if the deadline moves?");
  assert.equal(await page.getByRole("link", { name: /frontier|Number of payments|floor/ }).count(), 0);

  await page.getByRole("link", { name: "Change terms" }).click();
  await stageRow(page, 1).getByText("6 Windows").waitFor();
  await stageRow(page, 0).getByRole("button", { name: "Remove the stage" }).click();
  assert.deepEqual((await startedInstance(page)).terms.milestones, instance.terms.milestones.slice(1));
});

test("an uploaded draft fills the rows, where it can be changed", async (t) => {
  const page = await openSchedule(t);
  await field(page, "Payments are based on").selectOption({ label: "My own draft" });
  const send = (text) => upload(page, "draft.csv", text, "Upload a draft");
  await send("Name,Activities,Amount\nFrame,33,25%\n");
  await assertFault(page, "Upload a draft", /33/);
  await send("Name,Activities,Amount\nFrame,3,25%\nServices,7,400000\n");
  await eventually(async () => assert.equal(await field(stageRow(page, 0), "Amount or share").inputValue(), "417,000"));
  await heading(page, "The draft's columns");
  await enter(stageRow(page, 1), "Amount or share", "10%");
  const { terms } = await startedInstance(page);
  assert.deepEqual(
    terms.milestones.map(({ name, amount }) => [name, amount]),
    [
      ["Frame", 417_000],
      ["Services", 166_800],
    ],
  );
});

test("a plan's workbook comes back as a draft with the same payments", async (t) => {
  const page = await openSchedule(t);
  await startedInstance(page);
  await heading(page, "Proven best");
  const amounts = await column(page, ".exhibit", "Amount");
  const { name, content } = await download(page, "Excel");
  await page.getByRole("link", { name: "Change terms" }).click();
  await assertInForce(page, "Retention", /^5%/);
  await field(page, "Payments are based on").selectOption({ label: "My own draft" });
  await field(page, "Upload a draft").setInputFiles({ name, mimeType: "application/octet-stream", buffer: content });
  assert.equal((await startedInstance(page)).terms.basis, "PAYMENT_BASIS_MILESTONES");
  await heading(page, "Payment schedule");
  assert.deepEqual(await column(page, ".exhibit", "Amount"), amounts);
});

test("valuations are asked for on their bases only", async (t) => {
  const page = await openSchedule(t);
  assert.equal(await field(page, "Valuations").isVisible(), false);
  await field(page, "Payments are based on").selectOption({ label: "Measured work" });
  await enter(page, "Valuations", "20wd");
  const { terms } = await startedInstance(page);
  assert.deepEqual([terms.basis, ...terms.valuationTimes.slice(0, 2)], ["PAYMENT_BASIS_MEASURED_WORK", 20, 40]);
  await heading(page, "Payment schedule");
});

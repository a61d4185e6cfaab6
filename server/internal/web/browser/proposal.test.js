import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertInForce,
  column,
  download,
  enter,
  field,
  heading,
  OUTLINE,
  press,
  stageRow,
  suite,
  sum,
  unfold,
  upload,
} from "./suite.js";

const { server, visit, storedRun, outlined } = suite();

/** A proposal that a count of contracts ends, so that no test waits for a clock. */
const QUICK = { budget: { iterations: 4 } };

async function proposed(proposalOptions) {
  const run = await server.run({ instance: await outlined({ forProposal: true }), options: QUICK, proposalOptions });
  assert.ok(run.proposal.contract, "a contract is recommended");
  return run;
}

test("a file and a price lead to the recommendation, its reason and the contract", async (t) => {
  const page = await visit(t, server.url);
  await upload(page, "depot.csv", OUTLINE);
  await assertInForce(page, "Contract price", /guess/);
  await assertInForce(page, "Retention", /^5%.* typical$/);
  await enter(page, "Contract price", "1,650,000.50");
  await enter(page, "Start date", "1 Mar 2027");
  await assertInForce(page, "Contract price", /^1,650,000.50\s*$/);
  await unfold(page, "Search settings");
  await field(page, "Iteration limit").fill("2");
  await press(page, "Propose the contract");

  await page.getByRole("button", { name: "Download the contract" }).waitFor();
  const { proposal } = (await storedRun(page)).run;
  assert.equal(Math.round(100 * proposal.referencePrice), 165_000_050);
  await heading(page, proposal.verdict.headline);
  await page.getByText(proposal.verdict.sentences[0]).waitFor();
  assert.deepEqual(
    await column(page, ".contracts", "Break-even price"),
    proposal.rows.map(({ price }) => sum(price)),
  );
  assert.deepEqual(
    await column(page, ".clauses", "Change"),
    proposal.clauses.map(({ change }) => change),
  );

  const exported = page.waitForRequest("**/v1/export");
  const workbook = await download(page, "Download the contract");
  assert.equal(workbook.content.toString("latin1", 0, 4), "PK\x03\x04");
  const request = (await exported).postDataJSON();
  assert.deepEqual([request.contractOnly, request.instance], [true, proposal.contract]);
  assert.doesNotMatch(String((await download(page, "Contract to print")).content), /NPV/);
  const report = String((await download(page, "Download the client's report")).content);
  assert.ok(report.includes(proposal.clauses[0].change));
});

test("the contract that leads is shown while the search lasts, which can be cut short", async (t) => {
  const body = {
    instance: await server.example("construction"),
    proposalOptions: {},
    options: { threads: 1, budget: { timeLimit: "600s" } },
  };
  const { run } = await server.call("/v1/runs", body);
  const page = await visit(t, `#/runs/${run.id}`);
  await page.getByText(/^The best so far: \w/).waitFor();
  assert.match(await page.locator(".leader").innerText(), /Break-even price\s+\D*[1-9]/);
  await press(page, "Stop and show the best");
  await page.getByRole("button", { name: "Download the contract" }).waitFor();
  assert.equal(await page.locator(".leader").isVisible(), false);
});

test("another row can be read, exported, edited and put into a new proposal", async (t) => {
  const { id, proposal } = await proposed({ maxAdvance: 0 });
  const stages = proposal.rows.find(({ kind }) => kind === "PROPOSAL_KIND_STAGES");
  const page = await visit(t, `#/runs/${id}`);
  const exported = page.waitForRequest("**/v1/export");
  await download(page, `Download ${stages.name}`);
  assert.deepEqual((await exported).postDataJSON().instance, stages.contract);

  await press(page, stages.name);
  await page.locator(".exhibit").getByText(stages.contract.terms.milestones[0].name).first().waitFor();
  await press(page, "Edit the stages");
  await page
    .locator(".totals", { hasText: `${sum(stages.result.plan.clientNpv)} → ${sum(stages.result.plan.clientNpv)}` })
    .waitFor();
  await enter(stageRow(page, 0), "Stage's name", "Our first stage");
  await page.locator(".exhibit").getByText("Our first stage").waitFor();

  await press(page, "Put into a proposal");
  await page.waitForURL((url) => !url.hash.includes(id));
  const { run, instance } = await storedRun(page);
  await server.call(`/v1/runs/${run.id}/cancel`, {});
  assert.ok(run.proposalOptions);
  assert.equal(instance.terms.milestones[0].name, "Our first stage");
  const price = instance.activities.reduce((total, { earnedValue }) => total + earnedValue, 0);
  assert.equal(sum(price), sum(proposal.referencePrice));
});

test("a proposal's options come back under Change terms, and its search time is left to the server", async (t) => {
  const { id } = await proposed({ basis: "PAYMENT_BASIS_DELIVERABLES", maxAdvance: 0 });
  const page = await visit(t, `#/new/${id}`);
  await assertInForce(page, "Largest advance", /^0%/);
  await field(page, "Largest advance").fill("2.5");
  const created = page.waitForResponse("**/v1/runs");
  await press(page, "Propose the contract");
  const response = await created;
  await server.call(`/v1/runs/${(await response.json()).run.id}/cancel`, {});
  const { proposalOptions, options } = response.request().postDataJSON();
  assert.deepEqual(proposalOptions, { basis: "PAYMENT_BASIS_DELIVERABLES", maxAdvance: 0.025 });
  assert.equal(options.budget, undefined);
});

// The messages of proto/paysched/v1 as the gateway writes them, as far as the
// page reads them. An int64 is a string, and a duration is a string like "1.5s".

interface Instance {
  name: string;
  activities: Activity[];
  terms: Terms;
  calendar?: Calendar;
  currency: string;
  notes: { code: string; text: string }[];
  packages: { id: string; name: string; parent: string }[];
  uncertainty?: { spread?: number; correlation?: number };
}

interface Activity {
  id: string;
  name: string;
  startEvent: string;
  endEvent: string;
  package: string;
  modes: { duration: number; cost: number; name: string }[];
}

interface Terms {
  payments: number;
  paymentRatio: number;
  advanceRatio: number;
  deadline: number;
  contractorFloor?: number;
  payableEvents: string[];
  spreadCosts: boolean;
  basis: string;
  milestones: Milestone[];
  valuationTimes: number[];
}

interface Milestone {
  name: string;
  events: string[];
  packages: string[];
  amount: number;
  followsWork: boolean;
  condition: string;
}

interface Calendar {
  startDate: string;
  period: string;
}

interface Result {
  status: string;
  stopReason?: string;
  clientBound?: number;
  plan?: Plan;
  closestPlan?: Plan;
  instanceFingerprint?: string;
  verdict?: Verdict;
}

interface Verdict {
  tone?: string;
  headline: string;
  sentences: string[];
  advice?: string[];
}

interface Plan {
  clientNpv: number;
  contractorNpv: number;
  responseProven: boolean;
  contractorBound?: number;
  payments: Payment[];
  events: { id: string; time: number }[];
  activities: ScheduledActivity[];
  finish: number;
  finishDate: string;
  advance?: Payment;
  lateRetention?: Payment;
  damages: number;
  bonus: number;
  peakFunding: number;
  longestGap: number;
  ruleMisses: RuleMiss[];
  breakEven?: { price: number; clientNpv: number; ruleMisses: RuleMiss[]; responseProven: boolean };
  stages: { name: string; packages: string[]; activities: string[] }[];
}

interface RuleMiss {
  rule: string;
  description: string;
  payments: number[];
}

interface Payment {
  name: string;
  time: number;
  amount: number;
  date: string;
  arrivalTime: number;
  arrivalDate: string;
  clientPresentValue: number;
  contractorPresentValue: number;
  paidAhead: number;
  stage?: number;
  paidSoFar: number;
}

interface ScheduledActivity {
  id: string;
  mode: number;
  start: number;
  finish: number;
  startDate: string;
  finishDate: string;
}

interface Evaluation {
  cashFlow: CashFlow[];
  peakFunding: number;
  contractPrice: number;
  plan?: Plan;
  exhibit: ExhibitLine[];
  terms: TermInForce[];
  verdict: Verdict;
  instanceFingerprint: string;
  curve: { time: number; date: string; workValue: number; cost: number; paid: number }[];
  exposure: number;
  months: DateMark[];
}

interface DateMark {
  time: number;
  date: string;
}

interface ExhibitLine {
  kind: string;
  name: string;
  condition: string;
  events: string[];
  time: number;
  date: string;
  arrivalDate: string;
  amount: number;
  share: number;
  workValue: number;
  retention: number;
  advanceRecovered: number;
  namedPackages: string[];
  namedActivities: string[];
  typedCondition: string;
}

interface TermInForce {
  field: string;
  label: string;
  value: string;
}

interface CashFlow {
  time: number;
  date: string;
  cost: number;
  payment: number;
  contractorBalance: number;
  clientBalance: number;
}

interface Budget {
  iterations?: number;
  timeLimit?: string;
  noImprovement?: number;
}

interface SolveOptions {
  algorithm?: string;
  budget?: Budget;
  seed?: string;
  threads?: number;
}

interface Progress {
  sequence: string;
  state: string;
  phase: string;
  iteration: number;
  budget?: Budget;
  elapsed?: string;
  clientNpv?: number;
  contractorNpv?: number;
  clientBound?: number;
  plan?: Plan;
  corrected: boolean;
  leader?: ProposalRow;
  proposal?: Proposal;
  result?: Result;
  error: string;
}

interface Run {
  id: string;
  name: string;
  state: string;
  options?: SolveOptions;
  progress?: Progress;
  bestPlan?: Plan;
  result?: Result;
  error: string;
  createTime: string;
  subtitle: string;
  basis: string;
  proposalOptions?: ProposalOptions;
  proposal?: Proposal;
}

interface SweepPoint {
  value: number;
  date: string;
  result: Result;
}

interface Frontier {
  plans: Plan[];
  complete: boolean;
  status: string;
  stopReason: string;
  thinned: boolean;
  closestPlan?: Plan;
}

interface Comparison {
  rows: ComparisonRow[];
  winner: string;
  conclusion: string;
  contract?: Instance;
  result?: Result;
  contractPrice: number;
}

interface ComparisonRow {
  kind: string;
  name: string;
  terms: Terms;
  result: Result;
}

interface Imported {
  instance: Instance;
  summary: {
    format: string;
    activities: number;
    links: number;
    packages: number;
    totalCost: number;
    criticalPath: number;
    contractPrice: number;
    finishDate: string;
    fileFinishDate: string;
  };
  warnings: { code: string; message: string }[];
  defaults: { term: string; value: string }[];
  terms: TermInForce[];
  tables: TableReading[];
  durations?: object;
}

interface TableReading {
  table: string;
  taken: ColumnReading[];
  left: string[];
  remarks: string[];
}

interface ColumnReading {
  field: string;
  heading: string;
  meaning: string;
}

interface Distribution {
  mean: number;
  p10: number;
  p50: number;
  p80: number;
  p90: number;
  dates?: { p10: string; p50: string; p80: string; p90: string };
}

interface Simulation {
  draws: number;
  clientNpv: Distribution;
  contractorNpv: Distribution;
  finish: Distribution;
  peakFunding: Distribution;
  exposure: Distribution;
  payments: { name: string; time: Distribution }[];
  paidByMonth: { time: number; date: string; paid: Distribution }[];
  chanceAfterTarget?: number;
  chanceBelowFloor?: number;
  chanceAboveFundingLimit?: number;
  chanceAfterLatestDate?: number;
  chanceAfterDeadline: number;
  meanDamages: number;
  assumptions: string[];
  plan: Plan;
  replayed: boolean;
}

/** A SimulateResponse. */
interface Simulating {
  drawsDone: number;
  draws: number;
  simulation?: Simulation;
}

interface ProposalOptions {
  basis?: string;
  maxAdvance?: number;
}

interface Proposal {
  contract?: Instance;
  recommended: string;
  rows: ProposalRow[];
  verdict?: Verdict;
  clauses: ClausePrice[];
  referencePrice: number;
}

interface ProposalRow {
  kind: string;
  name: string;
  contract?: Instance;
  result?: Result;
  simulation?: Simulation;
  price: number;
  gain: number;
  gainStandardError: number;
  gainParts?: { cheaperMoney: number; movedWork: number; finish: number };
  gainOnPlannedDates: number;
  gainAtLowSpread?: number;
  gainAtHighSpread?: number;
  tied: boolean;
  remark: string;
}

interface ClausePrice {
  change: string;
  priceChange: number;
  gainChange: number;
  exposureChange: number;
  missedRules: string[];
}

interface Violation {
  field: string;
  description: string;
}

interface Status {
  code: number;
  message: string;
  details?: { fieldViolations?: Violation[] }[];
}

/** An entry of /examples/index.json. */
interface Example {
  file: string;
  name: string;
  activities: number;
  payments: number;
  remarks?: string[];
}

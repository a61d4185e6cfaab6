// The messages of proto/paysched/v1 as the gateway writes them, as far as the
// page reads them. An int64 is a string, and a duration is a string like "1.5s".

interface Instance {
  name: string;
  activities: Activity[];
  terms: Terms;
  calendar?: Calendar;
  currency: string;
}

interface Activity {
  id: string;
  name: string;
  startEvent: string;
  endEvent: string;
  earnedValue: number;
  modes: { duration: number; cost: number; name: string }[];
}

interface Terms {
  payments: number;
  paymentRatio: number;
  discountRate: number;
  costShareAtStart?: number;
  clientReturn: number;
  deadline: number;
  contractorFloor?: number;
  payableEvents: string[];
}

interface Calendar {
  startDate: string;
  period: string;
  workingWeekdays: number[];
  holidays: string[];
  hoursPerDay: number;
}

interface Result {
  status: string;
  stopReason?: string;
  clientBound?: number;
  plan?: Plan;
  fastestDuration?: number;
  highestContractorNpv?: number;
  trueResponse?: Plan;
}

interface Plan {
  clientNpv: number;
  contractorNpv: number;
  responseProven: boolean;
  contractorBound?: number;
  payments: Payment[];
  events: { id: string; time: number }[];
  activities: ScheduledActivity[];
}

interface Payment {
  event: string;
  time: number;
  amount: number;
  date: string;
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
}

interface CashFlow {
  time: number;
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
}

interface SweepPoint {
  value: number;
  result: Result;
}

interface Frontier {
  plans: Plan[];
  complete: boolean;
  status: string;
  stopReason: string;
}

interface Imported {
  instance: Instance;
  summary: { format: string; activities: number; links: number; totalCost: number; criticalPath: number; contractPrice: number };
  warnings: { code: string; message: string }[];
  defaults: { term: string; value: string }[];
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
}

"""Usage: python solve.py INSTANCE.json [SERVER]. Without a server, it starts a private one."""

import sys

import paysched

instance = paysched.load_instance(sys.argv[1])

with paysched.Client(sys.argv[2]) if len(sys.argv) > 2 else paysched.local() as client:
    run = client.submit(instance, time_limit=30, seed=1)
    for progress in run:
        if progress.HasField("plan"):
            print(f"iteration {progress.iteration}: client NPV {progress.client_npv:.2f}")
    result = run.result()

print(paysched.v1.Status.Name(result.status))
if result.HasField("plan"):
    print(f"client {result.plan.client_npv:.2f}, contractor {result.plan.contractor_npv:.2f}")
    for payment in result.plan.payments:
        print(f"pay {payment.amount:.2f} at event {payment.event}, time {payment.time}")

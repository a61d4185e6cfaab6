"""Run the benchmarks, print their figures and put them into docs/benchmarks.md."""

import argparse
import sys
import time
import traceback
from pathlib import Path

from bench import report
from bench.product import ROOT
from bench.sections import PUBLISHED, SECTIONS
from bench.settings import MissingDataError, Settings


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument(
        "--quick",
        action="store_true",
        help="use small samples and short limits, and leave the page alone",
    )
    parser.add_argument(
        "--shared", type=Path, default=ROOT.parent / "shared", help="the folder of reference data"
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")

    settings, failed = Settings(arguments.quick, arguments.shared), []
    for name in arguments.sections or SECTIONS:
        print(f"## {name}\n", flush=True)
        began = time.monotonic()
        try:
            parts = [*SECTIONS[name](settings), report.provenance(name)]
            print(*parts, f"({time.monotonic() - began:.0f} s)\n", sep="\n\n", flush=True)
            if name in PUBLISHED and not settings.quick:
                report.publish(name, parts)
        except MissingDataError as error:
            print(
                f"Not measured: {error}. Any figures on the page are from an earlier run.\n",
                flush=True,
            )
        except Exception:  # the other sections are still worth their minutes
            traceback.print_exc()
            failed.append(name)
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

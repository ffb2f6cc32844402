"""Try many known problems on every core: PYTHONPATH=tests/model/truth python -m known COUNT [FIRST_SEED] [TOPIC…]"""

import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from known import faults, problem_of, topics


def tried(job):
    began = time.process_time()
    try:
        found = faults(problem_of(*job))
    except Exception as error:
        found = [f"{error!r}\n  {problem_of(*job)}"]
    return job, found, time.process_time() - began


def main(arguments):
    count, first = [*map(int, filter(str.isdecimal, arguments)), 0][:2]
    names = [name for name in arguments if not name.isdecimal()] or topics()
    jobs = [(names[k % len(names)], first + k // len(names)) for k in range(count)]
    seconds, slowest, wrong = Counter(), {}, 0
    with ProcessPoolExecutor(int(os.environ.get("JOBS", 0)) or None) as pool:
        for (topic, seed), found, took in pool.map(tried, jobs, chunksize=10):
            seconds[topic] += took
            slowest[topic] = max(slowest.get(topic, (0, 0)), (took, seed))
            wrong += bool(found)
            for fault in found:
                print(f"{topic} {seed}: {fault}", flush=True)
    for topic, (took, seed) in slowest.items():
        print(f"{topic}: {seconds[topic] * len(names) / count:.3f} s each, and {took:.2f} s for seed {seed}")
    print(f"{wrong} of {count:,} problems have a fault")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

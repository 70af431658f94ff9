"""Runs the corpus's own checker, with its thousands of conversions in long-lived processes.

Starting Deno would take most of their time. Each file is still first read by a process of its own.
"""

import json
import subprocess
import sys
import threading

sys.path.insert(0, "../shared/tools")
import check_corpus

run_alone = check_corpus.run
local = threading.local()


def run(meshpipe, *args):
    words = [str(arg) for arg in args]
    if words[0] == "info" and "/shared/" in words[1]:
        return run_alone(meshpipe, *args)
    if not hasattr(local, "deno") or local.deno.poll() is not None:
        command = ["deno", "run", "-RW", ".ci/commands.ts"]
        local.deno = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    timer = threading.Timer(120, local.deno.kill)
    timer.start()
    try:
        print(json.dumps(words), file=local.deno.stdin, flush=True)
        done = subprocess.CompletedProcess(words, *json.loads(local.deno.stdout.readline()))
    finally:
        timer.cancel()
    if done.returncode:
        raise check_corpus.Failed(done)
    return done.stdout


check_corpus.run = run
sys.exit(check_corpus.main())

"""The binary on real engines, as a user runs it. `.ci/checks/engines.sh` starts the servers."""

import json
import os
import select
import signal
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

ADAPTERS = Path(__file__).resolve().parent.parent
ROOT = ADAPTERS.parent
CYDIFF = str(Path(os.environ["CYDIFF"]).resolve())
ENGINES = {
    "arcadedb": os.environ["ARCADEDB"] + "/one",
    "falkordb": os.environ["FALKORDB"],
    **{
        name: f"exec:{sys.executable} {ADAPTERS}/{name}_adapter.py"
        for name in ["graphqlite", "kglite", "ladybug"]
    },
}


def port_of(engine):
    return urlsplit(ENGINES[engine]).port


def redis(command):
    with socket.create_connection(("127.0.0.1", port_of("falkordb"))) as connection:
        connection.sendall(command.encode() + b"\r\n")
        return connection.recv(1 << 16).decode()


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def is_running(process_id):
    with suppress(OSError):
        return ") Z" not in Path(f"/proc/{process_id}/stat").read_text()
    return False


def relay(one, other):
    while True:
        for source in select.select([one, other], [], [])[0]:
            if not (data := source.recv(1 << 16)):
                return
            (other if source is one else one).sendall(data)


class Engines(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def cydiff(self, *arguments, status, **environment):
        result = subprocess.run(
            [CYDIFF, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def test_each_engine_agrees_on_a_plain_query(self):
        (self.folder / "graph").write_text("CREATE (:A {k: 1, f: 1.0})-[:T {s: 'é'}]->(:B)")
        query = "MATCH p = (b:B)<-[r:T]-(a:A) RETURN p, r, [a] AS l, $x AS x"
        options = ["--graph", "graph", "--params", '{"x": 2.0}', query]
        for name, engine in ENGINES.items():
            with self.subTest(name):
                self.cydiff("check", "--engine", engine, *options, status=0)

    def test_the_adapter_for_age_keeps_values_and_names_columns(self):
        query = (
            "CREATE p = (:A {k: 9007199254740993, f: 1.0})-[r:T {s: 'é, )'}]->() "
            "RETURN DISTINCT p, [r, {`return`: $x}] /* , */, 'a' AS `b,``` LIMIT 1"
        )
        options = ["--config", ADAPTERS / "cydiff.yaml", "--engine", "age"]
        self.cydiff("check", *options, "--params", '{"x": 2.0}', query, status=0)

    def test_the_corpus_passes_on_the_reference_and_fails_on_its_engines(self):
        self.cydiff("run", ROOT / "corpus/engines", "--engine", "reference", status=0)
        # FalkorDB crashes on it, so cydiff starts one of its own.
        for name, engine in (ENGINES | {"falkordb": "falkordb", "age": "age"}).items():
            with self.subTest(name):
                options = ["--config", ADAPTERS / "cydiff.yaml", "--engine", engine, "--jobs", 1]
                corpus = ROOT / f"corpus/engines/{name}.feature"
                run = self.cydiff("run", corpus, *options, "--format", "json", status=1)
                for scenario in json.loads(run.stdout)["scenarios"]:
                    # Corrupted memory does not bring a process down every time.
                    if "crashes" not in scenario["name"]:
                        self.assertEqual(scenario["status"], "failed", scenario["name"])

    def test_the_corpus_of_histories_fails_on_its_engines(self):
        corpora = list((ROOT / "corpus/engines/histories").glob("*.feature"))
        self.assertTrue(corpora)
        for corpus in corpora:
            with self.subTest(corpus.stem):
                options = ["--config", ADAPTERS / "cydiff.yaml", "--engine", corpus.stem]
                run = self.cydiff(
                    "run", corpus, *options, "--jobs", 1, "--format", "json", status=1
                )
                for scenario in json.loads(run.stdout)["scenarios"]:
                    if "crashes" not in scenario["name"]:
                        self.assertEqual(scenario["status"], "failed", scenario["name"])

    def test_a_campaign_on_falkordb_finds_faults(self):
        # Generated cases may crash it, so cydiff starts one of its own, and restarts that.
        engine = ["--config", ADAPTERS / "cydiff.yaml", "--engine", "falkordb"]
        options = ["--cases", 30, "--jobs", 2, "--format", "json"]
        report = json.loads(self.cydiff("fuzz", *engine, *options, status=1).stdout)
        self.assertTrue(report["agreed"] and report["findings"])

    def test_a_run_on_falkordb_leaves_only_the_users_graphs(self):
        redis('GRAPH.QUERY mine "CREATE (:Precious)"')
        scenarios = (
            f"Scenario: {k}\nGiven an empty graph\nWhen executing query: CREATE ({{k: {k}}})\n"
            "Then the result should be empty\n"
            for k in range(20)
        )
        (self.folder / "a.feature").write_text("Feature: a\n" + "".join(scenarios))
        run = self.cydiff(
            "run", "a.feature", "--engine", ENGINES["falkordb"], "--jobs", 2, status=0
        )
        self.assertIn("20 passed", run.stdout)
        self.assertEqual(redis("KEYS *"), "*1\r\n$4\r\nmine\r\n")
        self.assertIn("Precious", redis('GRAPH.QUERY mine "MATCH (n) RETURN n"'))

    def test_a_wrong_password_is_refused_and_not_printed(self):
        options = ["--engine", ENGINES["arcadedb"], "RETURN 1"]
        result = self.cydiff("check", *options, status=3, CYDIFF_PASSWORD="not-the-one")
        self.assertIn("Unauthorized", result.stderr)
        self.assertNotIn("not-the-one", result.stdout + result.stderr)

    def test_tls_needs_a_trusted_certificate(self):
        key, certificate = self.folder / "key", self.folder / "certificate"
        command = (
            "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out certificate"
            " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
        )
        subprocess.run(command.split(), cwd=self.folder, check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        for name, address in ("arcadedb", "bolt+s://{}/one"), ("falkordb", "falkordb+s://{}"):
            engine = address.format(self.tls_proxy(context, port_of(name)))
            check = ["check", "--engine", engine, "RETURN 1 AS x"]
            self.assertIn("certificate", self.cydiff(*check, status=3).stderr)
            self.cydiff(*check, status=0, SSL_CERT_FILE=str(certificate))

    def tls_proxy(self, context, port):
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)

        def serve():
            for _ in range(2):
                with (
                    suppress(OSError),
                    context.wrap_socket(listener.accept()[0], server_side=True) as client,
                    socket.create_connection(("127.0.0.1", port)) as server,
                ):
                    relay(client, server)

        threading.Thread(target=serve, daemon=True).start()
        return f"127.0.0.1:{listener.getsockname()[1]}"

    def test_a_started_server_is_restarted_after_a_hang_and_stopped_at_the_end(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        start = f"{sys.executable} {ADAPTERS}/start_server.py falkordb {port}"
        entry = {"engine": f"falkordb://127.0.0.1:{port}", "start": start, "timeout": "1s"}
        (self.folder / "cydiff.yaml").write_text(json.dumps({"engines": {"own": entry}}))
        # FalkorDB takes twice as long to parse each further level of a list.
        scenarios = (
            f"Scenario: {value[:2]}\nGiven any graph\nWhen executing query: RETURN {value} AS x\n"
            f"Then the result should be, in any order:\n| x |\n| {value} |\n"
            for value in ["[" * 40 + "]" * 40, "1"]
        )
        (self.folder / "a.feature").write_text("Feature: a\n" + "".join(scenarios))
        result = self.cydiff("run", "a.feature", "--engine", "own", "--jobs", 1, status=1)
        self.assertIn("no answer within 1s", result.stdout)
        self.assertIn("1 passed, 1 failed", result.stdout)
        with socket.create_server(("127.0.0.1", port)):
            pass

    def test_no_signal_leaves_a_child_behind(self):
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGKILL:
            ids = self.folder / number.name
            script = f"trap '' INT TERM; sleep 600 & echo $$ $! > {ids}; wait"
            command = [CYDIFF, "check", "--engine", f'exec:sh -c "{script}"', "RETURN 1"]
            with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
                self.assertTrue(eventually(lambda ids=ids: ids.exists() and ids.read_text()))
                process.send_signal(number)
            children = ids.read_text().split()
            self.assertTrue(eventually(lambda all=children: not any(map(is_running, all))))

"""`cydiff_adapter`, and `cydiff check-adapter` on adapters that have one mistake each."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ADAPTERS = Path(__file__).resolve().parent.parent
CYDIFF = str(Path(os.environ["CYDIFF"]).resolve())
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ADAPTERS)}


class Scratch(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / "mine.py"

    def run_beside(self, *command, input=""):
        options = {"cwd": self.file.parent, "env": ENVIRONMENT, "capture_output": True}
        return subprocess.run(command, input=input, text=True, **options)


class Helper(Scratch):
    def ask(self, query, more="", text="RETURN 1", op="query"):
        self.file.write_text(
            "from cydiff_adapter import *\n"
            "class Mine(Adapter):\n"
            "    def reset(self): pass\n"
            f"    def query(self, text, params): {query}\n"
            f"    {more}\n"
            "Mine().serve()\n"
        )
        request = json.dumps({"op": op, "text": text, "params": {}})
        ran = self.run_beside(sys.executable, self.file, input=request)
        return json.loads(ran.stdout) if ran.returncode == 0 else ran.stderr

    def test_what_the_engine_raises_is_the_querys_error(self):
        for query in "int('x')", "json.loads('[')", "raise KeyError('x')", "dict().pop('x')":
            with self.subTest(query):
                self.assertEqual(self.ask(query)["error"]["kind"], "Unknown")

    def test_a_slip_of_the_adapter_is_its_own_and_names_its_line(self):
        for query in "self.graph.run(text)", "params['x']", "typo", "text + 1":
            with self.subTest(query):
                error = self.ask(query)["error"]
                self.assertEqual(error["kind"], "AdapterError")
                self.assertIn("(in query, mine.py:4)", error["message"])

    def test_a_result_that_cannot_be_sent_is_the_adapters_fault(self):
        convert = "def convert(self, value): return int('x')"
        for query, more, words in [
            ("return Table([[1]], ['a'])", convert, "(in convert, mine.py:5)"),
            ("return [[1]]", "", "a list, not a Table"),
            ("return Table([[Node(b'1', [], {})]], ['a'])", "", "bytes"),
        ]:
            with self.subTest(words):
                error = self.ask(query, more)["error"]
                self.assertEqual(error["kind"], "AdapterError")
                self.assertIn(words, error["message"])

    def test_an_exception_that_is_not_among_the_errors_is_a_crash(self):
        self.assertIn("ValueError", self.ask("int('x')", "errors = (OSError,)"))

    def test_a_dict_in_the_protocols_form_is_refused_unless_the_query_made_it(self):
        query = "return Table([[{'$duration': 'P1D'}]], ['a'])"
        self.assertIn("Tagged('$duration', 'P1D')", self.ask(query)["error"]["message"])
        as_map = self.ask(query, text="RETURN {`$duration`: 'P1D'} AS a")
        self.assertEqual(as_map["rows"], [[{"$map": [["$duration", "P1D"]]}]])

    def test_a_time_that_python_may_have_cut_short_is_no_answer(self):
        query = "return Table([[__import__('datetime').time(1, 2, 3, 123456)]], ['a'])"
        fits = self.ask(query, text="RETURN localtime('01:02:03.123456') AS a")
        self.assertEqual(fits["rows"], [[{"$localtime": "01:02:03.123456"}]])
        cut = self.ask(query, text="RETURN localtime('01:02:03.123456789') AS a")
        self.assertEqual(cut["error"]["kind"], "Unsupported")

    def test_an_optional_operation_is_offered_once_its_methods_are_written(self):
        for more, ops in [
            ("begin = reset", []),
            ("begin = commit = rollback = reset", ["transactions"]),
            ("restart = reset", ["restart"]),
        ]:
            self.assertEqual(self.ask("pass", more, op="hello")["ops"], ops)

    def test_the_wheel_has_every_adapter(self):
        links = (ADAPTERS.parent / "python/cydiff_adapter").glob("*.py")
        self.assertEqual({link.resolve() for link in links}, set(ADAPTERS.glob("*_adapter.py")))


class CheckAdapter(Scratch):
    def failed(self, source):
        self.file.write_text(source)
        engine = f"exec:{sys.executable} mine.py"
        ran = self.run_beside(CYDIFF, "check-adapter", "--engine", engine, "--format", "json")
        failed = [it for it in json.loads(ran.stdout)["checks"] if it["status"] == "failed"]
        self.assertEqual(ran.returncode, 1 if failed else 0, ran.stderr)
        return failed

    def test_the_real_adapters_pass(self):
        for name in "graphqlite", "kglite", "ladybug":
            with self.subTest(name):
                self.assertEqual(self.failed((ADAPTERS / f"{name}_adapter.py").read_text()), [])

    def test_kglites_durations_keep_their_fractions(self):
        engine = f"exec:{sys.executable} {ADAPTERS / 'kglite_adapter.py'}"
        query = "RETURN duration({seconds: -2, nanoseconds: 500000001}) AS a"
        ran = self.run_beside(CYDIFF, "check", "--engine", engine, "--format", "json", query)
        self.assertEqual(json.loads(ran.stdout)["verdict"], "agree")

    def test_each_mistake_is_put_down_to_its_method(self):
        source = (ADAPTERS / "kglite_adapter.py").read_text()
        graph, convert = "kglite.KnowledgeGraph()", "        match value:\n"
        for method, right, wrong in [
            ("reset", f"= {graph}", f"= vars(self).get('graph', {graph})"),
            ("query", "params=params", "params={}"),
            ("query", "result.to_list(),", "result.to_list()[:1],"),
            ("query", "result.columns)", "sorted(result.columns))"),
            ("query", "runner.cypher(text,", "runner.cypher(text.replace('RETURN (', 'RETURN 0'),"),
            ("convert", "Node(id,", "Node(0,"),
            ("convert", "Node(id,", "Node(__import__('uuid').uuid4().hex,"),
            ("convert", "type, start, end,", "type, end, start,"),
            ("convert", "Path(nodes, relationships)", "nodes"),
            ("convert", "properties.items()", "properties.entries()"),
            ("convert", convert, convert + "            case float(): return int(value)\n"),
            ("rollback", "transaction.rollback()", "transaction.commit()"),
            ("commit", "transaction.commit()", "transaction.rollback()"),
        ]:
            with self.subTest(wrong):
                self.assertIn(right, source)
                failed = self.failed(source.replace(right, wrong))
                self.assertEqual({check["method"] for check in failed}, {method}, failed)

    def test_the_starter_says_what_is_left_to_write(self):
        self.assertEqual(self.run_beside(CYDIFF, "init", "--adapter", "mine.py").returncode, 0)
        [failed] = self.failed(self.file.read_text())
        self.assertEqual(failed["method"], "query")
        self.assertIn("not written yet", failed["cause"])

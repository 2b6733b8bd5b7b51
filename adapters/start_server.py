"""Runs ArcadeDB or FalkorDB from its PyPI package, on loopback only and with no lasting data.

Usage: start_server.py arcadedb|falkordb PORT
ArcadeDB's user is root, its password is $CYDIFF_PASSWORD, and its databases are one and two.
"""

import os
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        sys.exit(f"{name} is not installed: pip install -r requirements.txt")
    return Path(spec.origin).parent


def falkordb(port: int) -> list[str]:
    folder = package_folder("falkordb_bin") / "bin"
    server = [f"{folder}/redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    return [*server, "--loadmodule", f"{folder}/falkordb.so", "CMD_INFO", "no"]


def arcadedb(port: int) -> list[str]:
    folder = package_folder("arcadedb_embedded")
    password = os.environ.get("CYDIFF_PASSWORD") or sys.exit("set CYDIFF_PASSWORD (8 or more)")
    Path("config").mkdir()
    Path("password").write_text(password)
    settings = {
        "server.rootPath": Path.cwd(),
        "server.rootPasswordPath": Path.cwd() / "password",
        "server.plugins": "Bolt:com.arcadedb.bolt.BoltProtocolPlugin",
        "server.defaultDatabases": "one[];two[]",
        "bolt.host": "127.0.0.1",
        "bolt.port": port,
        "server.httpIncomingHost": "127.0.0.1",
        "server.httpIncomingPort": port + 1,
        # It ignores the time-out that Bolt sends, and a restart is slow.
        "command.timeout": 8000,
        # By default it registers with its vendor, and LOAD CSV can read files and URLs.
        "support.autoRegister": "false",
        "serverMetrics": "false",
        "opencypher.loadCsv.allowRemoteUrls": "false",
        "opencypher.loadCsv.allowFileUrls": "false",
    }
    opened = ["java.util.concurrent.atomic", "java.nio.channels.spi", "java.lang"]
    return [
        f"{folder}/jre/bin/java",
        *["-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", f"{folder}/jars/*"],
        *["--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"],
        *(f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in opened),
        *(f"-Darcadedb.{key}={value}" for key, value in settings.items()),
        "com.arcadedb.server.ArcadeDBServer",
    ]


def main() -> None:
    servers = {"arcadedb": arcadedb, "falkordb": falkordb}
    if len(sys.argv) != 3 or sys.argv[1] not in servers or not sys.argv[2].isdigit():
        sys.exit(__doc__)
    name, port = sys.argv[1], int(sys.argv[2])
    # A killed server cannot tidy up, so each start clears the folder of the last on its port.
    scratch = Path(tempfile.gettempdir()) / f"cydiff-{name}-{port}"
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(mode=0o700)
    os.chdir(scratch)
    command = servers[name](port)
    os.execv(command[0], command)


if __name__ == "__main__":
    main()

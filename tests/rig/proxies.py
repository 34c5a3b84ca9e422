"""nginx and PgBouncer, with the settings that the manual gives for them."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from tests.rig.processes import Process, free_port, until
from tests.rig.servers import PASSWORD, program

MANUAL = Path(__file__).parents[2] / "docs" / "proxies.md"


def _from_the_manual(language: str, local: dict[str, str]) -> str:
    [block] = re.findall(f"```{language}\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert all(theirs in block for theirs in local), block
    return str(re.sub("|".join(map(re.escape, local)), lambda found: local[found[0]], block))


class _Proxy:
    def __init__(self) -> None:
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="antline-proxy-"))
        self.folder.chmod(0o755)  # under root, each of the two works as another user

    def _start(self, *command: str, user: str | None = None) -> None:
        self._process = Process(command, self.folder / "log", os.environ, user=user)
        until(self._listens, f"{command[0]} to start")

    def _listens(self) -> bool:
        assert self._process.popen.poll() is None, self._process.output
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
            return True
        return False

    def close(self) -> None:
        self._process.kill()
        shutil.rmtree(self.folder)


class PgBouncer(_Proxy):
    def __init__(self, postgres_port: int, database: str) -> None:
        super().__init__()
        self.url = f"postgresql://antline:{PASSWORD}@127.0.0.1:{self.port}/antline"
        local = {
            "5432 dbname=antline": f"{postgres_port} dbname={database}",
            "6432": str(self.port),
            "/etc/pgbouncer": str(self.folder),
        }
        (self.folder / "pgbouncer.ini").write_text(_from_the_manual("ini", local))
        (self.folder / "userlist.txt").write_text(f'"antline" "{PASSWORD}"\n')
        user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        self._start(program("pgbouncer"), str(self.folder / "pgbouncer.ini"), user=user)


class Nginx(_Proxy):
    def __init__(self, api_port: int) -> None:
        super().__init__()
        self.origin = f"https://127.0.0.1:{self.port}"
        self.url = f"{self.origin}/antline"
        self.certificate = self.folder / "antline.crt"
        flags = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        flags += " -keyout antline.key -out antline.crt"
        flags += " -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
        openssl = [program("openssl"), *flags.split()]
        subprocess.run(openssl, cwd=self.folder, check=True, capture_output=True)
        local = {
            "443": f"127.0.0.1:{self.port}",
            "8000": str(api_port),
            "/etc/ssl": str(self.folder),
        }
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (self.folder / "nginx.conf").write_text(
            "daemon off; pid nginx.pid; events {}\n"
            f"http {{ access_log off; {folders}\n{_from_the_manual('nginx', local)} }}"
        )
        self._start(program("nginx"), "-p", str(self.folder), "-c", "nginx.conf", "-e", "stderr")

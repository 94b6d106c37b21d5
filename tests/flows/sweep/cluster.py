"""A real Slurm of one node on loopback, with a munge of its own. It all stays in one folder."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
{binding}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=2
PartitionName=main Nodes=node Default=YES
"""


def loopback():
    """Slurm listens either where the host's name leads, or everywhere. Only our munge gets in."""
    host = socket.gethostname()
    named = {"host": host.split(".")[0], "address": "127.0.0.1", "binding": ""}
    with suppress(OSError):
        if (address := socket.gethostbyname(host)).startswith("127."):
            named["address"] = address
            named["binding"] = "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny"
    return named


def free_ports():
    with socket.socket() as one, socket.socket() as other:
        for each in (one, other):
            each.bind(("127.0.0.1", 0))
        return [each.getsockname()[1] for each in (one, other)]


@contextmanager
def slurm():
    """Gives the environment in which Slurm's commands reach it, and no other cluster."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm")))
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_"))
        } | {"SLURM_CONF": str(folder / "slurm.conf")}
        log = stack.enter_context((folder / "log").open("w"))

        def start(name, *arguments):
            program = shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")
            assert program, f"there is no {name}; scripts/packages.txt says what Slurm needs"
            daemon = stack.enter_context(
                subprocess.Popen([program, *arguments], env=environment, stdout=log, stderr=log)
            )
            stack.callback(daemon.terminate)

        def wait_until(condition):
            deadline = time.monotonic() + 120
            while not condition():
                assert time.monotonic() < deadline, (folder / "log").read_text()
                time.sleep(0.1)

        def is_idle():
            asked = subprocess.run(["sinfo", "-ho", "%t"], env=environment, capture_output=True)
            return asked.stdout.strip() == b"idle"

        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                **loopback(),
                ports=free_ports(),
                user=getpass.getuser(),
                folder=folder,
            )
        )
        files = {"key-file": "key", "socket": "socket", "pid-file": "pid", "seed-file": "seed"}
        # --force lets its socket be in a folder that only this user can enter.
        start("munged", "-F", "--force", *(f"--{o}={folder}/munge.{e}" for o, e in files.items()))
        wait_until((folder / "munge.socket").exists)
        start("slurmctld", "-D")
        start("slurmd", "-D", "-N", "node")
        wait_until(is_idle)
        stack.callback(subprocess.run, ["scancel", "--me"], env=environment)
        yield environment

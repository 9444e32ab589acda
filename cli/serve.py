"""`baglimit serve` and `baglimit worker`."""

from baglimit.components.server import config
from baglimit.engine import InputError, Problem

from .options import Commands, Options, add_command, load


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "serve", serve, data="optional")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8050, or any free port if that is taken")
    parser.add_argument("--host", default="127.0.0.1", metavar="ADDRESS", help="default: this computer alone")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_command(commands, "worker", worker, data=None)


def serve(options: Options) -> None:
    if options.port is not None and not 0 <= options.port < 65536:
        raise InputError(Problem(f"There is no port {options.port}.", "Use --port with a number up to 65535."))
    data = load(options) if options.data else None
    # Imported here, so that the other commands start without Dash.
    from baglimit.app import PAGES, server
    from baglimit.components.server import serving
    from baglimit.components.store import data_sets

    if data:
        data_sets.open_for_everyone(data)
    serving.serve(server, PAGES, options.port, options.host, open_browser=not options.no_browser)


def worker(options: Options) -> None:
    if not config.redis_address():
        remedy = "Set BAGLIMIT_REDIS_URL to the one that the server uses. Without it, the server runs its own fits."
        raise InputError(Problem("A worker needs a Redis server.", remedy))
    from baglimit.components.store.backend import backend

    backend()  # Explains what to install, if the extra is missing.
    from baglimit.components.store.jobs.workers import work

    work()

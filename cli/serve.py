"""`baglimit serve`."""

from engine import InputError, Problem

from .options import Commands, Options, add_command, load


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "serve", serve, "Open the dashboard.", data="optional")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8050, or any free port if that is taken")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def serve(options: Options) -> None:
    if options.port is not None and not 0 <= options.port < 65536:
        raise InputError(Problem(f"There is no port {options.port}.", "Use --port with a number up to 65535."))
    data = load(options) if options.data else None
    # Imported here, so that the other commands start without Dash.
    from app import server
    from components import library
    from components import server as serving

    if data:
        library.open_for_everyone(data)
    serving.serve(server, options.port, open_browser=not options.no_browser)

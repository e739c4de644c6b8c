"""A network file of any format to a sound network."""

from pathlib import PurePath

from adapters.network.matpower import read_matpower
from adapters.network.psse import read_psse
from adapters.tables import SUFFIXES, read_csv
from engine.markets.network.records import Network
from engine.markets.network.soundness import check_network
from engine.markets.network.tables import network_of
from engine.problems import Place, refuse


def read_network(file: str, content: bytes) -> Network:
    """The end of the file's name says which format it has: `.m`, `.raw`, or a table's such as `.csv`."""
    match PurePath(file).suffix.lower():
        case ".m":
            network = read_matpower(file, content)
        case ".raw":
            network = read_psse(file, content)
        case suffix if suffix in SUFFIXES and suffix != ".txt":
            network = network_of(read_csv(file, "branches", content))
        case _:
            raise refuse("this is not a network file", Place(file), "Its name must end in .m, .raw or .csv.")
    check_network(network)
    return network

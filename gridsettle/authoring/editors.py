"""Putting the schemas in a workspace, and telling editors which files they are for."""

import json
from contextlib import suppress
from pathlib import Path

from engine.problems import Place, Refusal, refuse
from gridsettle.authoring.schemas import schemas
from gridsettle.operations.folders import write_whole

FOLDER, SETTINGS = ".schemas", ".vscode/settings.json"
_KEY = "yaml.schemas"
_FOLDERS = {"rules": ("rules", "protocols"), "charge-type": ("charge_types",), "eide-profile": ("profiles/eide",)}


def write_schemas(root: Path) -> list[Path]:
    """The schemas are gridsettle's own, and are replaced. The editor's settings are the user's, and are added to."""
    written, associations = [], {}
    for name, schema in schemas().items():
        written.append(root / FOLDER / f"{name}.json")
        write_whole(written[-1], _json(schema))
        patterns = [f"{folder}/**/*.{suffix}" for folder in _FOLDERS[name] for suffix in ("yaml", "yml")]
        associations[f"./{FOLDER}/{name}.json"] = patterns
    return [*written, *_associate(root, associations)]


def equip(root: Path) -> None:
    """For a new workspace, which is sound even if the folder had editor settings that cannot be added to."""
    with suppress(Refusal):
        write_schemas(root)


def _associate(root: Path, associations: dict[str, list[str]]) -> list[Path]:
    path = root / SETTINGS
    try:
        settings = json.loads(path.read_text("utf-8-sig")) if path.exists() else {}
    except ValueError:
        settings = None
    if not isinstance(settings, dict) or not isinstance(settings.get(_KEY, {}), dict):
        # Most likely it has comments, which writing it again would lose.
        if all(name.encode() in path.read_bytes() for name in associations):
            return []
        spare = root / FOLDER / path.name
        write_whole(spare, _json({_KEY: associations}))
        hint = f"The schemas are written. Copy the setting in {FOLDER}/{path.name} into it."
        raise refuse("this is not plain JSON, so it is left as it is", Place(SETTINGS), hint)
    if associations.keys() <= settings.get(_KEY, {}).keys():
        return []
    write_whole(path, _json({**settings, _KEY: associations | settings.get(_KEY, {})}))
    return [path]


def _json(value: object) -> bytes:
    return (json.dumps(value, indent=2, ensure_ascii=False) + "\n").encode()

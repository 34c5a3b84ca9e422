"""What programs can be written against, one fact a line: names, arguments, flags and routes.

`python -m tests.public.surface` prints the facts that no file in `releases/` has yet. Add them to
the file of the coming release. The files of earlier releases never change.
"""

import dataclasses
import inspect
import tempfile
from pathlib import Path

import pydantic
import typer

import antline
from antline_api.app import create_app
from antline_api.service import Service
from antline_cli.main import app as command
from antline_store.settings import Settings

RELEASES = Path(__file__).parent / "releases"


def recorded():
    return {line for file in RELEASES.glob("*.txt") for line in file.read_text().splitlines()}


def present():
    settings = (f"setting ANTLINE_{name.upper()}" for name in Settings.model_fields)
    return {*library(), *commands("antline", typer.main.get_command(command)), *http(), *settings}


def library():
    for name in antline.__all__:
        value, owner = getattr(antline, name), f"antline.{name}"
        yield f"name {owner}"
        if inspect.isclass(value):
            yield from members(owner, value)
        elif callable(value):
            yield from arguments(owner, value)


def members(owner, cls):
    for base in cls.__mro__[1:]:
        if base.__name__ in antline.__all__ or base is Exception:
            yield f"name {owner}: is a {base.__name__}"
    if issubclass(cls, pydantic.BaseModel):
        yield from fields(f"name {owner}", cls.model_json_schema(), cls.model_json_schema(), True)
    elif dataclasses.is_dataclass(cls):
        yield from arguments(owner, cls)
    for base in cls.__mro__:
        for name, member in vars(base).items() if base.__module__.startswith("antline") else ():
            is_method = inspect.isfunction(member) or isinstance(member, classmethod)
            if not name.startswith(("_", "model_")) and (is_method or isinstance(member, property)):
                yield f"name {owner}.{name}"
                yield from arguments(f"{owner}.{name}", getattr(cls, name)) if is_method else ()


def arguments(owner, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        yield f"name {owner}: takes {each.name}"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"name {owner}: takes {each.name} in place {place}"
        if each.default is not each.empty:
            yield f"name {owner}: {each.name} is {each.default!r} by default"
        elif each.kind is not each.VAR_KEYWORD:
            yield f"name {owner}: requires {each.name}"


def commands(owner, group):
    yield f"command {owner}"
    positional = [each for each in group.params if each.param_type_name == "argument"]
    for each in group.params:
        spellings = [*each.opts, *each.secondary_opts]
        if each in positional:
            spellings = [f"argument {positional.index(each)}"]
        alone = " alone" * getattr(each, "is_flag", False)
        yield from (f"command {owner}: takes {spelling}{alone}" for spelling in spellings)
        if each.required:
            yield f"command {owner}: requires {spellings[0]}"
    for name, part in getattr(group, "commands", {}).items():
        yield from commands(f"{owner} {name}", part)


def http():
    # The service connects to its queue in the background, which may make a file after it closes.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        settings = Settings.load(data_dir=Path(folder), database_url=None, broker_url=None)
        service = Service(settings, keys_required=False)
        try:
            app = create_app(service)
            document = app.test_client().get("/openapi.json").json
        finally:
            service.close()
    for rule in app.url_map.iter_rules():
        yield from (f"route {verb} {rule.rule}" for verb in rule.methods - {"HEAD", "OPTIONS"})
    for path, operations in document["paths"].items():
        for verb, operation in operations.items():
            yield from exchanges(f"route {verb.upper()} {path}", operation, document)


def exchanges(owner, operation, document):
    yield owner
    for each in operation.get("parameters", ()):
        yield f"{owner}: takes {each['name']} in the {each['in']}"
        if each.get("required"):
            yield f"{owner}: requires {each['name']}"
    for kind, body in operation.get("requestBody", {}).get("content", {}).items():
        yield from fields(f"{owner} {kind}", body.get("schema", {}), document, True)
    for status, answer in operation["responses"].items():
        for kind, body in answer.get("content", {}).items() if status < "300" else ():
            yield from fields(f"{owner} {status} {kind}", body.get("schema", {}), document, False)


def fields(owner, schema, root, is_input):
    """A named schema's facts stand once, under its name."""
    yield owner
    seen, waiting = set(), [(owner, schema)]
    while waiting:
        at, part = waiting.pop()
        if reference := part.get("$ref"):
            named = root
            for step in reference.split("/")[1:]:
                named = named[step]
            yield f"{at}: may be {step}"
            if reference not in seen:
                seen.add(reference)
                waiting.append((f"schema {step}", named))
        yield from (f"{at}: may be {value!r}" for value in part.get("enum", ()))
        if "default" in part and part["default"] is not None:
            yield f"{at}: is {part['default']!r} by default"
        for name, field in part.get("properties", {}).items():
            yield f"{at}: has {name}"
            if is_input and name in part.get("required", ()):
                yield f"{at}: requires {name}"
            waiting.append((f"{at}.{name}", field))
        inner = [*part.get("anyOf", ()), *part.get("oneOf", ()), *part.get("allOf", ())]
        inner += [part.get("items"), part.get("additionalProperties")]
        waiting += [(at, each) for each in inner if isinstance(each, dict)]


if __name__ == "__main__":
    print(*sorted(present() - recorded()), sep="\n")
